package frontend

import (
	"cmp"
	stdcontext "context"
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/xref"
)

func init() { xref.Build = buildIndex }

// A survey watches the resolver bind names, for an editor. Its text is half written, so under a
// survey the resolver goes on wherever it can, and its errors and its model are thrown away.
type survey struct {
	xref.Index
	ctx       stdcontext.Context
	symbols   map[symbolKey]*xref.Symbol
	parts     map[partKey]*xref.Symbol
	reached   map[any]bool // the expressions and statements that the resolver has come to
	offered   bool
	sketching bool
}

// A symbolKey is a declaration. A merge under a forall head declares several names at one place.
type symbolKey struct {
	pos  Pos
	name string
}

// A partKey is a name that is in no scope: a field of a *Type, or a location or a merged variable
// of a *syntax.Template. A global merged variable is of nil.
type partKey struct {
	of   any
	name string
}

func buildIndex(ctx stdcontext.Context, files []xref.File) *xref.Index {
	r := newResolver(nil)
	r.survey = &survey{ctx: ctx, symbols: map[symbolKey]*xref.Symbol{}, parts: map[partKey]*xref.Symbol{}, reached: map[any]bool{}}
	index, text := &r.survey.Index, &Model{sources: r.model.sources}
	index.Names = map[xref.Pos]*xref.Symbol{}
	index.Line = func(p xref.Pos) string { return text.SourceLine(Pos(p)) }

	inputs := mapped(files, func(f xref.File) *input { return r.parseFile(File(f)) })
	// If the model has a system line, this empty one is a second, and is passed over.
	inputs[0].Items = append(inputs[0].Items, &syntax.Item{System: &syntax.System{}})
	r.run(func() {
		r.resolve(inputs, nil)
		r.sketchUnused()
	})
	r.describeProcesses()
	return new(*index) // a copy, which does not keep the survey alive
}

// reach notes that the resolver has come to an expression, and stops it if nobody waits any more.
func (s *survey) reach(e *syntax.Expr) {
	if s == nil {
		return
	}
	if s.ctx.Err() != nil {
		panic(&failure{fatal: true})
	}
	s.reached[e] = true
}

// salvage is deferred for each expression. If that fails, it resolves the operands that were left.
func (r *resolver) salvage(e *syntax.Expr, around context) {
	p := recover()
	if p == nil {
		return
	}
	if failed, ok := p.(*failure); ok && !failed.fatal && e.Kind != syntax.Quantifier {
		r.context = around
		for _, arg := range e.Args {
			if !r.survey.reached[arg] {
				r.attempt(func() { r.expr(arg) })
			}
		}
	}
	panic(p)
}

// salvageBodies resolves what stands under an if or a loop whose head has failed.
func (r *resolver) salvageBodies(s *syntax.Stmt) {
	if r.survey == nil || r.survey.reached[s] {
		return
	}
	r.survey.reached[s] = true
	var bodies []*syntax.Stmt
	switch {
	case s.If != nil:
		bodies = []*syntax.Stmt{s.If.Then, s.If.Else}
	case s.While != nil:
		bodies = []*syntax.Stmt{s.While.Body}
	case s.For != nil && s.For.Over == nil:
		bodies = []*syntax.Stmt{s.For.Body}
	}
	for _, body := range bodies {
		if body != nil {
			r.body(body)
		}
	}
}

// sketchUnused resolves the processes that the system line does not come to, as one that is being
// written seldom is in it. Instantiations go first, since they have real arguments for templates.
func (r *resolver) sketchUnused() {
	r.survey.sketching = true
	processes := slices.SortedFunc(maps.Values(r.processes), func(a, b *process) int {
		return cmp.Or(b.depth-a.depth, cmp.Compare(a.name.Text, b.name.Text))
	})
	for _, p := range processes {
		if p.template != nil && len(r.instances[p.name.Text]) == 0 {
			r.try(func() { r.sketch(*p) })
		}
	}
}

// sketch makes up an argument for each parameter that has a type, and builds one agent.
func (r *resolver) sketch(p process) {
	var args []argument
	p.params = slices.DeleteFunc(slices.Clone(p.params), func(param *syntax.Param) bool {
		return !r.try(func() { args = append(args, r.madeUp(param)) })
	})
	r.try(func() { r.instantiate(&Agent{Name: p.name.Text, Template: p.template.Name.Text}, &p, args) })
	r.bind(&p, args)
	for _, arg := range p.args { // instantiate leaves them alone if their number is wrong
		r.try(func() { r.expr(arg) })
	}
}

func (r *resolver) madeUp(param *syntax.Param) argument {
	t, arg := r.parameterType(param), argument{written: &syntax.Expr{Kind: syntax.Ident}}
	switch {
	case t.unusable != "":
	case holdsChannels(t.Type):
		arg.value = r.newChannels(syntax.Name{}, t).value
	case holdsClocks(t.Type):
		arg.value = r.newClocks(&syntax.Declarator{}, t).value
	case param.Ref:
		arg.value = r.newState(syntax.Name{}, t, nil).value
	default:
		values := make([]int, t.Size)
		for i := range values {
			values[i] = min(max(1, t.Leaf(i).Lo), t.Leaf(i).Hi) // 1 will do for a size and a divisor
		}
		arg.value = r.newConstant(syntax.Name{}, t.Type, values).value
	}
	return arg
}
