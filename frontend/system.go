package frontend

import (
	"maps"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// A process is a template, or an instantiation that gives arguments to another process.
type process struct {
	name   syntax.Name
	params []*syntax.Param

	template *syntax.Template // where the chain of instantiations ends; nil if it is broken
	of       *process
	args     []*syntax.Expr
	depth    int

	uses []parameterUse // of a template's parameters
}

// A family is the agents that one name in the system line stands for.
type family struct {
	ranges  []*Type     // of the free parameters
	members []*instance // in lexicographic order of their values
	broken  bool
}

func (r *resolver) processNames() []string { return slices.Sorted(maps.Keys(r.processes)) }

func (r *resolver) addProcess(p *process) {
	if old := r.processes[p.name.Text]; old != nil {
		panic(redeclared(p.name, at(old.name.Pos)))
	}
	r.processes[p.name.Text] = p
}

func (r *resolver) findProcess(name syntax.Name) *process {
	r.sawProcess(at(name.Pos), name.Text)
	p := r.processes[name.Text]
	if p == nil {
		panic(failf(at(name.Pos), "no process %q%s", name.Text, didYouMean(name.Text, r.processNames())))
	}
	return p
}

func (r *resolver) declareTemplate(t *syntax.Template) {
	if t.Name.Text != "" {
		r.addProcess(&process{name: t.Name, params: t.Params.List, template: t, uses: make([]parameterUse, len(t.Params.List))})
	}
}

func (r *resolver) declareInstance(in *syntax.Instance) {
	p := &process{name: in.Name, params: in.Params.List, args: in.Args.Exprs}
	r.try(func() {
		p.of = r.findProcess(in.Of)
		if p.depth = p.of.depth + 1; p.depth > limits.Nesting {
			panic(failf(at(in.Name.Pos), "instantiations are nested deeper than the limit of %d", limits.Nesting))
		}
		p.template = p.of.template
	})
	r.addProcess(p)
}

func (r *resolver) system(s *syntax.System) {
	for priority, level := range s.Levels {
		for _, name := range level.Names {
			r.try(func() {
				if r.families[name.Text] != nil {
					panic(failf(at(name.Pos), "%q is in the system line twice", name.Text))
				}
				f := &family{broken: true}
				r.families[name.Text] = f
				r.populate(f, name, priority)
			})
		}
	}
}

// populate builds one agent for each combination of the values of a process's parameters.
func (r *resolver) populate(f *family, name syntax.Name, priority int) {
	p := r.findProcess(name)
	if p.template == nil {
		return
	}
	if r.reportSyntax(p.template.Errors); len(p.template.Errors) > 0 {
		return
	}
	size := 1
	for _, param := range p.params {
		t := r.freeRange(name, param)
		f.ranges = append(f.ranges, t)
		size = min(size*count(t), limits.Instances+1)
	}
	if len(r.model.Agents)+size > limits.Instances {
		panic(exhausted(at(name.Pos), limits.Instances, "agents"))
	}
	failures := r.failures
	for i := 0; i < size && r.failures == failures; i++ {
		a := &Agent{Name: name.Text, Template: p.template.Name.Text, Pos: at(p.name.Pos), Priority: priority}
		var args []argument
		values := f.values(i)
		for j, value := range values {
			args = append(args, argument{value: constant(a.Pos, f.ranges[j], value)})
		}
		a.Name = f.agentName(a.Name, values)
		in := r.instantiate(a, p, args)
		if r.survey != nil {
			r.failures = failures // an agent with errors has names all the same
		}
		f.members = append(f.members, in)
		for from := p; from != nil; from = from.of {
			r.instances[from.name.Text] = append(r.instances[from.name.Text], in)
		}
	}
	f.broken = r.failures > failures
}

func (r *resolver) freeRange(process syntax.Name, p *syntax.Param) *Type {
	t := r.parameterType(p)
	if p.Ref || !t.isNumber() || t.Type == plainInt || t.Type == intType {
		panic(failf(at(process.Pos), "%q needs an argument for %q: a parameter can be left free only if it is a bounded integer passed by value",
			process.Text, p.Name.Text))
	}
	return t.Type
}

// values gives the parameters of member number i.
func (f *family) values(i int) []int {
	values := make([]int, len(f.ranges))
	for j, t := range slices.Backward(f.ranges) {
		values[j], i = t.Lo+i%count(t), i/count(t)
	}
	return values
}

// member returns the agent with the given parameters, or nil.
func (f *family) member(values []int) *instance {
	i := 0
	for j, t := range f.ranges {
		if values[j] < t.Lo || values[j] > t.Hi {
			return nil
		}
		i = i*count(t) + values[j] - t.Lo
	}
	return f.members[i]
}

func (f *family) agentName(process string, values []int) string {
	if len(values) == 0 {
		return process
	}
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = f.ranges[i].Enum.Spell(value)
	}
	return process + "(" + strings.Join(words, ",") + ")"
}
