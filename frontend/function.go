package frontend

import (
	"cmp"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// A function is a Func with what its callers need to know.
type function struct {
	*Func
	constant map[*Var]bool  // the parameters that are const
	writes   map[*Var]bool  // the reference parameters that it may write
	changes  string         // a state variable that it may change, if any
	suspect  Pos            // of the first "=" in a condition, here or in what it calls
	depth    int            // of the calls in it
	doubles  map[int]string // the names of the parameters that are left out, by position
	refusal  *failure       // the first thing in it that is refused, which counts only if it is called
}

// defers reports whether a failure in the body of f, which may be nil, can wait for a call.
func (f *function) defers(failed *failure) bool {
	if f == nil {
		return false
	}
	if f.refusal == nil && failed.refused != "" {
		f.refusal = failed
	}
	return f.refusal != nil && (failed.refused != "" || failed.message == "")
}

func (r *resolver) declareFunction(d *syntax.Decl) {
	name := d.Func.Name
	f := &function{Func: &Func{Name: name.Text, Pos: at(name.Pos)}, constant: map[*Var]bool{}, writes: map[*Var]bool{}, doubles: map[int]string{}}
	sym := &symbol{function: f}
	r.spend(f.Pos, 4)
	r.define(name, sym)
	failures := r.failures
	r.try(func() {
		result := r.declarationType(d)
		switch {
		case d.Typedef:
			panic(failf(f.Pos, "a typedef cannot name a function"))
		case result.unusable.isClock(), holdsClocks(result.Type), holdsChannels(result.Type):
			panic(refuse(f.Pos, "a function that returns a clock or a channel"))
		case result.unusable == double:
			f.refusal = refuse(f.Pos, `the function "`+f.Name+`" is called, and its result of type double`)
		}
		f.Result = result.Type
		r.function, r.temporaries = f, new([]*Stmt)
		r.push()
		for _, p := range d.Func.Params.List {
			r.parameter(f, p)
		}
		f.Body = r.block(d.Func.Body)
		f.Body.Body = append(*r.temporaries, f.Body.Body...)
	})
	r.noted(name, sym)
	if r.failures > failures {
		sym.function = nil // to run what is left of it would raise errors that are none
	}
}

func (r *resolver) parameter(f *function, p *syntax.Param) {
	t := r.parameterType(p)
	if t.unusable == double {
		f.doubles[len(f.Params)+len(f.doubles)] = p.Name.Text
		r.define(p.Name, &symbol{unusable: double})
		return
	}
	v := &Var{Name: p.Name.Text, Pos: at(p.Name.Pos), Type: t.Type, Storage: Local}
	if p.Ref || holdsChannels(t.Type) {
		v.Storage = Reference
	}
	f.Params = append(f.Params, v)
	f.constant[v] = t.constant || holdsChannels(t.Type)
	if holdsClocks(t.Type) {
		f.constant[v], f.writes[v] = false, true // a function can do nothing with a clock but set it
	}
	if t.unusable == copiedClock {
		f.refusal = t.unusable.used(v.Pos, v.Name)
	}
	if t.unusable != "" {
		r.define(p.Name, &symbol{unusable: t.unusable})
	} else {
		r.define(p.Name, &symbol{value: place(v), readOnly: t.constant})
	}
}

func (r *resolver) parameterType(p *syntax.Param) declared {
	t := r.withDims(r.baseType(p.Type), p.Dims)
	r.spend(at(p.Name.Pos), 1)
	if t.Kind == Void {
		panic(failf(at(p.Name.Pos), "the parameter %q cannot be void", p.Name.Text))
	}
	t.mustNotVary(at(p.Name.Pos))
	if holdsClocks(t.Type) && !p.Ref {
		t.unusable = copiedClock
	}
	return t
}

func (r *resolver) call(e *syntax.Expr) *Expr {
	callee := e.Args[0]
	pos, name := at(callee.Pos), callee.Op
	if callee.Kind == syntax.Dot && r.namesAgent(callee.Args[0]) {
		return r.inAgent(callee.Args[0], func(in *instance) *Expr {
			r.sawMember(in, callee)
			sym := in.find(name)
			if sym == nil {
				panic(failf(pos, "no function %q in %s%s", name, in.Name, didYouMean(name, in.memberNames())))
			}
			return r.apply(e, sym)
		})
	}
	if callee.Kind != syntax.Ident {
		panic(failf(at(e.Pos), "only a function can be called"))
	}
	r.sawName(pos, name)
	switch sym := r.lookup(name); {
	case sym != nil:
		return r.apply(e, sym)
	case name == "abs":
		return r.apply(e, &symbol{function: absolute(pos)})
	case isForeign(name):
		panic(refuse(pos, "the function "+name))
	case r.processes[name] != nil:
		return r.identifier(pos, name)
	case syntax.IsKnowledge(name):
		panic(failf(pos, "no function %q; only a property can ask what an agent knows", name))
	}
	known := r.scope.visible(nil, func(s *symbol) bool { return s.function != nil })
	if r.query {
		known = append(known, r.processNames()...)
	}
	panic(failf(pos, "no function or process %q%s", name, cmp.Or(syntax.SpellingHint(name), didYouMean(name, known))))
}

// absolute gives the predefined abs, with its faults at pos.
func absolute(pos Pos) *function {
	x := &Var{Name: "x", Pos: pos, Type: intType, Storage: Local}
	value := binary(pos, OpMax, place(x), negative(pos, place(x)))
	body := &Stmt{Kind: StmtBlock, Pos: pos, Body: []*Stmt{{Kind: StmtReturn, Pos: pos, Expr: value}}}
	return &function{Func: &Func{Name: "abs", Pos: pos, Result: intType, Params: []*Var{x}, Body: body}}
}

// apply resolves the call e of sym.
func (r *resolver) apply(e *syntax.Expr, sym *symbol) *Expr {
	sym.mustBeSound()
	pos, f, args := at(e.Start()), sym.function, e.Args[1:]
	switch {
	case f == nil:
		panic(failf(pos, "%q is not a function", e.Args[0].Op))
	case f.Body == nil:
		panic(failf(pos, "%q calls itself, and recursion is not allowed", f.Name))
	case f.refusal != nil:
		panic(refusal(f.refusal.pos, f.refusal.refused))
	case len(args) != len(f.Params)+len(f.doubles):
		panic(wrongArity(pos, f.Name, len(f.Params)+len(f.doubles), len(args)))
	case f.depth >= limits.CallDepth:
		panic(failf(pos, "calls are nested deeper than the limit of %d", limits.CallDepth))
	}
	if r.function != nil {
		r.function.depth = max(r.function.depth, f.depth+1)
	}
	if f.changes != "" {
		r.suspectCall(pos, f)
		r.changesState(pos, f.changes)
	}
	call := &Expr{Op: OpCall, Pos: pos, Type: f.Result, Func: f.Func, Args: make([]*Expr, 0, len(args))}
	for i, arg := range args {
		if name, ok := f.doubles[i]; ok {
			r.disregard(name, arg)
		} else {
			call.Args = append(call.Args, r.argument(f, f.Params[len(call.Args)], arg))
		}
	}
	return r.foldCall(call)
}

func wrongArity(pos Pos, name string, want, got int) *failure {
	if want == 1 {
		return failf(pos, "%q takes 1 argument, not %d", name, got)
	}
	return failf(pos, "%q takes %d arguments, not %d", name, want, got)
}

func (r *resolver) argument(f *function, param *Var, e *syntax.Expr) *Expr {
	if param.Storage != Reference {
		return r.valueOf(e, param.Type)
	}
	arg := r.expr(e)
	if !holdsClocks(param.Type) {
		mustNotBeClock(arg)
	}
	if !f.constant[param] {
		r.write(e, f.writes[param])
	} else if param.Type.Kind == Bool && arg.Type.Kind == Int && arg.Type != stringType {
		return asBool(arg)
	}
	r.mustBeAlike(e, param.Type, arg.Type, referable)
	if !e.IsPlace() && isScalar(arg.Type) {
		return asCopy(arg)
	}
	return r.asPlace(arg)
}
