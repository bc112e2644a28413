package graph

// This file keeps the may-model sound for broadcasts, which the paper does not have.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

func channelsOf(e *frontend.Edge) cellSet {
	channels, _ := covered(e.Channel)
	return channels
}

// hears tells whether an edge receives a broadcast.
func (r *rewriter) hears(e *frontend.Edge) bool {
	return e.Channel != nil && !e.Sends && len(channelsOf(e).where(func(c int) bool { return r.out.Channels[c].Broadcast })) > 0
}

// mayEdges returns an agent's edges with the may-model's ways to miss a broadcast. A receiver with an enabled edge has to
// join, and an edge is enabled if it is for any of its select values. So where hidden values decide,
// the agent gets a loop that receives, and does nothing, for the values that enable no edge.
func (r *rewriter) mayEdges(a *frontend.Agent, whole []*frontend.Edge) ([]*frontend.Edge, error) {
	var edges []*frontend.Edge
	for _, e := range whole {
		edges = append(edges, r.split(a, e)...)
	}
	all := slices.Clone(edges)
	for i, l := range a.Locations {
		hearing := slices.DeleteFunc(slices.Clone(edges), func(e *frontend.Edge) bool { return e.From != i || !r.hears(e) })
		done := cellSet{}
		for _, e := range hearing {
			tested := effectsOf(e.Guard, e.Channel).reads.and(r.hiddenAt(a, i))
			if !(view{r, a, i}).decide(e, tested) {
				continue
			} else if l.Committed {
				return nil, refuse(e.Pos, "whether a committed agent joins this broadcast depends on the hidden %s", r.spell(tested))
			}
			for _, channel := range channelsOf(e).without(done).sorted() {
				stay, err := r.stay(hearing, channel, e)
				if err != nil {
					return nil, err
				}
				all, done[channel] = append(all, stay), true
			}
		}
	}
	return all, nil
}

// loopOn returns an edge from the source of e to itself that receives on one of e's channels.
func loopOn(e *frontend.Edge, channel int) *frontend.Edge {
	vars, _ := tree.Reach(e.Channel)
	v := vars[slices.IndexFunc(vars, func(v *frontend.Var) bool { return v.Storage == frontend.Channels && cellsOf(v)[channel] })]
	return &frontend.Edge{Pos: e.Pos, From: e.From, To: e.From, Channel: tree.Scalar(v, channel-v.Base)}
}

func (r *rewriter) stay(hearing []*frontend.Edge, channel int, like *frontend.Edge) (*frontend.Edge, error) {
	stay := loopOn(like, channel)
	for _, e := range hearing {
		if !channelsOf(e)[channel] {
			continue
		} else if combinations(e.Select) > maxCopies {
			return nil, refuse(e.Pos, "hidden values decide who joins this broadcast, and the edge has more than %d select values", maxCopies)
		} else if r.Uppaal && tree.ClockTest(e.Guard) != nil {
			return nil, refuse(e.Pos, "hidden values decide who joins this broadcast, and Uppaal cannot negate its clock guard; write a .mas file")
		}
		for _, c := range instances(e, e.Select) {
			if effectsOf(c.Guard, c.Channel).risky {
				return nil, refuse(e.Pos, "hidden values decide who joins this broadcast, and its guard or its channel may fault")
			}
			if channelsOf(c)[channel] {
				stay.Guard = tree.And(stay.Guard, tree.Test(frontend.OpNot, orTrue(tree.And(c.Guard, samePlace(c.Channel, stay.Channel)))))
			}
		}
	}
	return stay, nil
}

func orTrue(e *frontend.Expr) *frontend.Expr {
	if e == nil {
		return tree.Const(tree.Bool, 1)
	}
	return e
}

// samePlace returns the condition under which e names a place with constant indices; nil if always.
func samePlace(e, place *frontend.Expr) *frontend.Expr {
	switch {
	case e.Op == frontend.OpCond:
		return tree.Test(frontend.OpCond, e.Args[0], orTrue(samePlace(e.Args[1], place)), orTrue(samePlace(e.Args[2], place)))
	case e.Op != place.Op || e.Var != place.Var || e.Value != place.Value:
		return tree.Const(tree.Bool, 0)
	case e.Op == frontend.OpVar:
		return nil
	case e.Op == frontend.OpField || tree.Equal(e.Args[1], place.Args[1]):
		return samePlace(e.Args[0], place.Args[0])
	}
	return tree.And(samePlace(e.Args[0], place.Args[0]), tree.Test(frontend.OpEq, e.Args[1], place.Args[1]))
}
