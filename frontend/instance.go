package frontend

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// An instance is an Agent with its names.
type instance struct {
	*Agent
	process   *process       // the one in the system line
	scope     *scope         // its declarations, within its parameters, within the globals
	locations map[string]int // or branchpoint
	aliases   map[string]int // _id1 for the location that has that id in XML and no name
	merged    merges
	survey    *survey
}

// find returns a parameter or a declaration of the agent itself, or nil.
func (in *instance) find(name string) *symbol {
	if sym := in.scope.symbols[name]; sym != nil {
		return sym
	}
	return in.scope.outer.symbols[name]
}

func (in *instance) derivesFrom(name string) bool {
	p := in.process
	for p != nil && p.name.Text != name {
		p = p.of
	}
	return p != nil
}

func (in *instance) location(name string) (int, bool) {
	i, ok := in.locations[name]
	return i, ok && i != branchpoint
}

func (in *instance) isUnnamed(location int) bool {
	return in.process.template.Locations[location].Alias != ""
}

func (in *instance) has(name string) bool {
	_, ok := in.location(name)
	return ok || in.find(name) != nil
}

func (in *instance) locationNames() []string {
	return mapped(in.Locations, func(l *Location) string { return l.Name })
}

func (in *instance) memberNames() []string {
	own := in.scope.visible(in.scope.outer.outer, func(s *symbol) bool { return s.typ == nil })
	return slices.Concat(own, in.locationNames(), slices.Sorted(maps.Keys(in.merged)))
}

// An argument is what an instantiation gives for one parameter.
type argument struct {
	value    *Expr        // nil for what is left out
	unusable unusable     // why, if it is a clock
	written  *syntax.Expr // nil for a free parameter
	readOnly bool
}

// A parameterUse records whether a template changes one of its by-value parameters.
type parameterUse struct{ assigned bool }

// instantiate follows the instantiations down to the template, and builds the agent.
func (r *resolver) instantiate(a *Agent, p *process, args []argument) *instance {
	saved, outermost := r.context, p
	for ; p.of != nil; p = p.of {
		r.spend(a.Pos, 1)
		r.bind(p, args)
		if len(p.args) != len(p.of.params) {
			panic(wrongArity(at(p.name.Pos), p.of.name.Text, len(p.of.params), len(p.args)))
		}
		args = r.arguments(p.args, p.of.params)
	}
	r.where, r.owner = p.template.Where, a
	m := r.model
	a.Index, a.Cell = len(m.Agents), len(m.Cells)
	m.Agents = append(m.Agents, a)
	// A parameter is taken for a constant. If that proves wrong, the agent is built again with a
	// variable for it, and so are the template's later instances from the start.
	for channels, clocks := len(m.Channels), len(m.Clocks); ; m.Channels, m.Clocks = m.Channels[:channels], m.Clocks[:clocks] {
		assumed := slices.Clone(p.uses)
		r.roomForCells(a.Pos, 1)
		r.spend(a.Pos, 4+len(a.Name)/64)
		r.addCell(Cell{Name: a.Name, Hi: len(p.template.Locations) - 1, Agent: a})
		r.bind(p, args)
		r.push()
		for _, d := range p.template.Decls {
			r.try(func() { r.declaration(d) })
		}
		in := &instance{Agent: a, process: outermost, scope: r.scope, survey: r.survey}
		r.graph(in, p.template)
		if slices.Equal(assumed, p.uses) {
			r.context = saved
			return in
		}
		m.Cells, r.start = m.Cells[:a.Cell], r.start[:a.Cell]
		a.Vars, a.Locations, a.Edges = nil, nil, nil
	}
}

func (r *resolver) arguments(list []*syntax.Expr, params []*syntax.Param) []argument {
	r.pure = "an argument of a template"
	args := make([]argument, len(list))
	for i, e := range list {
		args[i].written = e
		if r.isDouble(params[i].Type) {
			r.starting = true
			r.disregard(params[i].Name.Text, e)
			r.starting = false
			continue
		}
		root := e
		for root.Kind == syntax.Index || root.Kind == syntax.Dot {
			root = root.Args[0]
		}
		args[i].readOnly = true
		if sym := r.scope.find(root.Op); root.Kind == syntax.Ident && sym != nil {
			if args[i].readOnly = sym.readOnly; sym.unusable.isClock() {
				args[i].unusable = sym.unusable
				continue
			}
		}
		args[i].value = r.expr(e)
	}
	r.pure = ""
	return args
}

// bind opens a scope, straight within the globals, that holds the parameters of p.
func (r *resolver) bind(p *process, args []argument) {
	r.scope = &scope{outer: r.globals}
	for i, param := range p.params {
		t, arg := r.parameterType(param), args[i]
		var use *parameterUse
		if p.of == nil {
			use = &p.uses[i]
		}
		switch {
		case t.unusable != "" && (arg.value == nil || holdsClocks(arg.value.Type)):
			r.define(param.Name, &symbol{unusable: t.unusable})
		case arg.value == nil && holdsClocks(t.Type):
			r.define(param.Name, &symbol{unusable: arg.unusable})
		case arg.value == nil:
			panic(arg.unusable.used(at(arg.written.Start()), param.Name.Text))
		case t.unusable != "":
			panic(failf(arg.value.Pos, "expected a %s but found %s", t.unusable.noun(), describe(arg.value.Type)))
		case holdsChannels(t.Type), holdsClocks(t.Type), param.Ref && (!t.constant || arg.isVariable()):
			r.define(param.Name, r.byReference(t, arg))
		default:
			r.define(param.Name, r.byValue(param.Name, t, arg, use))
		}
	}
}

// isVariable reports whether a const reference to a can see it change.
func (a argument) isVariable() bool {
	e := a.value
	for e.Op == OpIndex || e.Op == OpField {
		e = e.Args[0]
	}
	return e.Op == OpVar && e.Var.Storage == State && a.written.IsPlace()
}

func (r *resolver) byReference(t declared, arg argument) *symbol {
	r.mustBeAlike(arg.written, t.Type, arg.value.Type, swappable)
	if arg.readOnly && !t.constant && !holdsChannels(t.Type) {
		panic(failf(at(arg.written.Start()), "this is not a variable, so it can be passed by reference only with const"))
	}
	r.fixedPlace(arg.value)
	return &symbol{value: arg.value, readOnly: t.constant}
}

// byValue binds a parameter to a copy of its argument. Only a template's parameters have a use.
func (r *resolver) byValue(name syntax.Name, t declared, arg argument, use *parameterUse) *symbol {
	if arg.written != nil {
		r.mustBeAlike(arg.written, t.Type, arg.value.Type, copyable)
	}
	r.starting = true
	values := slices.Clone(r.evaluate(arg.value))
	r.starting = false
	for i, value := range values {
		values[i] = fitted(arg.value.Pos, name.Text, t.Leaf(i), value)
	}
	variable := use != nil && !t.constant
	if variable && (use.assigned || !isScalar(t.Type)) {
		return r.newState(name, t, values)
	}
	sym := r.newConstant(name, t.Type, values)
	if variable {
		sym.unassigned = use
	}
	return sym
}
