package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// P.location is the number of the location that P is in, from 0 in the order of their declaration.
// It stands only in a comparison or a sup or inf query, so that P.idle beside it can be read as a
// location, and is never taken for the 0 or 1 of a test.
const whereabouts = "location"

// agentBefore gives an agent of the family that e looks into, or nil if e is no such dot.
func (r *resolver) agentBefore(e *syntax.Expr) *instance {
	if e.Kind != syntax.Dot || r.self != nil || !r.namesAgent(e.Args[0]) {
		return nil
	}
	name, _ := processOf(e.Args[0])
	return r.family(at(e.Start()), name).members[0]
}

// locatedAgent is agentBefore for P.location alone.
func (r *resolver) locatedAgent(e *syntax.Expr) *instance {
	if e.Op != whereabouts {
		return nil
	}
	if in := r.agentBefore(e); in != nil && !in.has(e.Op) && in.merged[e.Op] == nil {
		return in
	}
	return nil
}

// measure resolves a scalar, or P.location.
func (r *resolver) measure(e *syntax.Expr) *Expr {
	if r.locatedAgent(e) == nil {
		return r.scalar(e)
	}
	pos := at(e.Start())
	return r.inAgent(e.Args[0], func(in *instance) *Expr {
		if in.merged[e.Op] != nil {
			return r.member(in, e)
		}
		r.spend(pos, 3*len(in.Locations))
		var terms []*Expr
		for i := 1; i < len(in.Locations); i++ {
			terms = append(terms, binary(pos, OpMul, constant(pos, intType, i), in.isAt(pos, i)))
		}
		return sum(pos, terms...)
	})
}

func (in *instance) isAt(pos Pos, location int) *Expr {
	return &Expr{Op: OpAt, Pos: pos, Type: boolType, Agent: in.Agent, Value: location}
}

// compareLocations resolves a comparison that has P.location on a side, and gives nil for any other.
func (r *resolver) compareLocations(e *syntax.Expr) *Expr {
	pos, op := at(e.Pos), binaryOps[e.Op]
	side := slices.IndexFunc(e.Args, func(arg *syntax.Expr) bool { return op >= OpEq && r.locatedAgent(arg) != nil })
	if side < 0 {
		return nil
	}
	located, other := e.Args[side], e.Args[1-side]
	number, named := r.comparand(r.locatedAgent(located), other)
	if named && (op == OpEq || op == OpNe) {
		test := r.inAgent(located.Args[0], func(in *instance) *Expr { return in.isAt(at(e.Start()), number.Value) })
		if op == OpNe {
			return not(pos, test)
		}
		return test
	}
	if side == 0 {
		return binary(pos, op, r.measure(located), number)
	}
	return binary(pos, op, number, r.measure(located))
}

// comparand resolves what the location of in is compared with, and tells whether that names one.
func (r *resolver) comparand(in *instance, e *syntax.Expr) (number *Expr, named bool) {
	pos, value := at(e.Start()), r.measure(e)
	if other := r.locatedAgent(e); other != nil {
		n := min(len(in.Locations), len(other.Locations))
		if !slices.Equal(in.locationNames()[:n], other.locationNames()[:n]) {
			panic(failf(pos, "%s and %s do not have the same locations in the same order; test them by name instead", in.Template, other.Template))
		}
		return value, false
	}
	test := locationTest(value)
	switch {
	case value.Type.Enum != nil:
		panic(failf(pos, "%s.location cannot be compared with an enumeration; name a location after its agent, as in %[1]s.%s", in.Name, in.Locations[0].Name))
	case test == nil && value.Type.Kind == Int:
		return value, false
	case test != nil && r.agentBefore(e) != nil && r.agentBefore(e).find(e.Op) == nil:
		return constant(pos, intType, in.mustBeLocation(syntax.Name{Pos: e.Pos, Text: e.Op})), true
	}
	panic(failf(pos, "%s.location can be compared only with the name of a location, another agent's location or a number", in.Name))
}
