package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// processOf splits P or P(args) into its name and arguments. The name is empty for anything else.
func processOf(e *syntax.Expr) (string, []*syntax.Expr) {
	var args []*syntax.Expr
	if e.Kind == syntax.Call {
		e, args = e.Args[0], e.Args[1:]
	}
	if e.Kind != syntax.Ident {
		return "", nil
	}
	return e.Op, args
}

// namesAgent reports whether e, which stands before a dot, is a process rather than a struct.
func (r *resolver) namesAgent(e *syntax.Expr) bool {
	name, _ := processOf(e)
	if !r.query || r.processes[name] == nil && r.families[name] == nil {
		return false
	}
	return r.families[name] != nil || r.scope.find(name) == nil
}

// inAgent gives what get makes of the agent that e names. If that depends on the state, it is a
// choice among them all.
func (r *resolver) inAgent(e *syntax.Expr, get func(*instance) *Expr) *Expr {
	pos := at(e.Start())
	name, written := processOf(e)
	r.sawProcess(pos, name)
	if r.self != nil && len(written) == 0 && r.self.derivesFrom(name) {
		return get(r.self)
	}
	f := r.family(pos, name)
	if len(written) != len(f.ranges) {
		if len(written) == 0 {
			panic(failf(pos, "%q stands for several agents; name one, as in %s, or use forall", name, f.members[0].Name))
		}
		panic(wrongArity(pos, name, len(f.ranges), len(written)))
	}
	args := make([]*Expr, len(written))
	for i, arg := range written {
		args[i] = r.subscript(arg, f.ranges[i])
	}
	if !allFixed(args) {
		return r.anyAgent(pos, f, args, get)
	}
	values := mapped(args, func(arg *Expr) int { return arg.Value })
	if r.mayBeCut && f.member(values) == nil {
		return &Expr{Op: OpFault, Pos: pos, Type: get(f.members[0]).Type}
	}
	return get(f.mustHave(pos, name, values))
}

func (f *family) mustHave(pos Pos, name string, values []int) *instance {
	in := f.member(values)
	if in == nil {
		panic(failf(pos, "no agent %s; there are %s to %s", f.agentName(name, values), f.members[0].Name, f.members[len(f.members)-1].Name))
	}
	return in
}

func (r *resolver) family(pos Pos, name string) *family {
	f := r.families[name]
	switch {
	case f == nil && len(r.instances[name]) > 0:
		panic(failf(pos, "%q is not in the system line; name one of its instances, such as %s", name, r.instances[name][0].Name))
	case f == nil:
		panic(failf(pos, "%q is not in the system line", name))
	case f.broken:
		panic(&failure{})
	}
	return f
}

func (r *resolver) anyAgent(pos Pos, f *family, args []*Expr, get func(*instance) *Expr) *Expr {
	var choice *Expr
	for i, in := range slices.Backward(f.members) {
		value := get(in)
		if choice == nil {
			choice = &Expr{Op: OpFault, Pos: pos, Type: value.Type}
		}
		if !alike(choice.Type, value.Type, swappable) {
			panic(failf(pos, "the agent must be constant here, since this has another type in each"))
		}
		tests := make([]*Expr, len(args))
		for j, k := range f.values(i) {
			tests[j] = binary(pos, OpEq, args[j], constant(pos, intType, k))
			r.spend(pos, 4+weight(args[j]))
		}
		choice = conditional(pos, junction(pos, OpAnd, tests...), value, choice)
	}
	return choice
}

// weight counts the nodes that a walk of e visits, which is what it costs to use e once more.
func weight(e *Expr) int {
	n := 1
	for _, arg := range e.Args {
		n += weight(arg)
	}
	return n
}

// member resolves the name after the dot of e in one agent.
func (r *resolver) member(in *instance, e *syntax.Expr) *Expr {
	pos, name := at(e.Start()), e.Op
	r.sawMember(in, e)
	sym := in.find(name)
	location, isLocation := in.location(name)
	switch {
	case sym != nil && isLocation && r.self == nil && !in.isUnnamed(location):
		panic(failf(at(e.Pos), "%q is both a location and a variable of %s; rename one", name, in.Name))
	case sym != nil:
		return r.use(pos, name, sym)
	case isLocation && r.self == nil:
		return in.isAt(pos, location)
	case isLocation:
		panic(failf(at(e.Pos), "%q is a location of %s, not a variable", name, in.Template))
	}
	if merged := r.mergedValue(in.merged, pos, name); merged != nil {
		return merged
	}
	if location, ok := in.aliases[name]; ok && r.self == nil {
		return in.isAt(pos, location)
	}
	if name == whereabouts && r.self == nil {
		panic(failf(at(e.Pos), "%[1]s.location can only be compared, as in %[1]s.location == %[1]s.%[2]s", in.Name, in.Locations[0].Name))
	}
	what := "variable or location"
	if r.self != nil {
		what = "variable"
	}
	panic(failf(at(e.Pos), "no %s %q in %s%s", what, name, in.Name, didYouMean(name, in.memberNames())))
}
