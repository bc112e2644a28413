package frontend

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// fuse adds a Fuse for each agent that an item names.
func (r *resolver) fuse(a *Abstraction, pos Pos, item *syntax.Fuse) {
	parts := item.Parts.Exprs
	owners := r.partOwners(parts[0])
	for _, e := range parts[1:] {
		if !slices.Equal(r.partOwners(e), owners) {
			panic(failf(at(e.Start()), "fused locations must all belong to the same agent"))
		}
	}
	if len(parts) < 2 {
		panic(failf(at(parts[0].Start()), "a fuse needs two locations or more"))
	}
	for _, in := range owners {
		f := &Fuse{Pos: pos, Agent: in.Agent, Name: item.Name.Text, Parts: r.fusedParts(in, parts)}
		r.nameFuse(a, in, item.Name, f)
		a.Fuses = append(a.Fuses, f)
	}
}

// partOwners gives the agents whose location e names.
func (r *resolver) partOwners(e *syntax.Expr) []*instance {
	if e.Kind == syntax.Dot {
		if name, _ := processOf(e.Args[0]); name != "" {
			owners := r.owners(e.Args[0])
			owners[0].sawLocation(syntax.Name{Pos: e.Pos, Text: e.Op})
			r.spend(at(e.Pos), len(owners))
			return owners
		}
	}
	panic(failf(at(e.Start()), "expected a location with its agent, as in Voter.waits or Voter(2).waits"))
}

// fusedParts gives the locations of an agent that are to become one, ascending.
func (r *resolver) fusedParts(in *instance, list []*syntax.Expr) []int {
	var parts []int
	seen := map[int]bool{}
	for _, e := range list {
		part := in.mustBeLocation(syntax.Name{Pos: e.Pos, Text: e.Op})
		parts = append(parts, part)
		switch first, this := in.Locations[parts[0]], in.Locations[part]; {
		case seen[part]:
			panic(failf(at(e.Pos), "%q is named twice in this fuse", e.Op))
		case haste(first) != haste(this):
			panic(failf(at(e.Pos), "%q is %s and %q is %s; fused locations must agree in that", first.Name, haste(first), this.Name, haste(this)))
		}
		seen[part] = true
	}
	slices.Sort(parts)
	return parts
}

func haste(l *Location) string {
	switch {
	case l.Committed:
		return "committed"
	case l.Urgent:
		return "urgent"
	}
	return "neither urgent nor committed"
}

// nameFuse lets properties test a fused location, which to them is a merged boolean.
func (r *resolver) nameFuse(a *Abstraction, in *instance, name syntax.Name, f *Fuse) {
	in.notedLocation(name)
	pos := at(name.Pos)
	test := junction(pos, OpOr, mapped(f.Parts, func(part int) *Expr { return in.isAt(pos, part) })...)
	_, alias := in.aliases[name.Text]
	m := &mergedName{Merge: &Merge{Name: f.Name, Type: boolType, Value: test, Text: fmt.Sprint(f.Parts)}, last: a, fused: true}
	if in.has(name.Text) || alias || !in.merged.add(m) {
		panic(failf(pos, "the name %q is taken; choose another for the fused location", name.Text))
	}
}
