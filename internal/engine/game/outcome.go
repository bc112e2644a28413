package game

// This file is the system that is left when the members keep to a policy.

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
)

type outcome struct {
	transition.System
	arena  *Arena
	policy Policy
}

// Under returns the system in which the members take their options only where a policy has them.
func (a *Arena) Under(p Policy) transition.System { return &outcome{a.system, a, p} }

func (o *outcome) Steps() transition.Steps  { return o.steps((*side).Steps) }
func (o *outcome) Cyclic() transition.Steps { return o.steps((*side).Cyclic) }

func (o *outcome) StepsOf(agent int) transition.Steps {
	return o.steps(func(s *side) transition.Steps { return s.StepsOf(agent) })
}

func (o *outcome) Repeats(bool) bdd.Node {
	return o.arena.dd.Diff(o.everywhere(func(s *side) bdd.Node { return s.stuck }), o.arena.excused)
}

func (o *outcome) Unable(agent int) bdd.Node {
	return o.everywhere(func(s *side) bdd.Node { return s.unable[agent] })
}

// everywhere returns the states that are in a set of the outsiders and of each option that is taken there.
func (o *outcome) everywhere(set func(*side) bdd.Node) bdd.Node {
	dd := o.arena.dd
	return dd.Scope(func() bdd.Node {
		all := set(o.arena.outside)
		for _, m := range o.arena.members {
			for _, option := range m.options {
				all = dd.Diff(all, dd.Diff(dd.And(all, o.policy[option.Option]), set(option.side)))
			}
		}
		return all
	})
}

// guarded is some steps, each taken only from its own set.
type guarded struct {
	dd      *bdd.Manager
	outside transition.Steps
	chosen  []transition.Steps
	from    []bdd.Node
}

func (o *outcome) steps(of func(*side) transition.Steps) transition.Steps {
	g := &guarded{dd: o.arena.dd, outside: of(o.arena.outside)}
	for _, m := range o.arena.members {
		for _, option := range m.options {
			if from := o.policy[option.Option]; from != bdd.False {
				g.chosen, g.from = append(g.chosen, of(option.side)), append(g.from, from)
			}
		}
	}
	return g
}

func (g *guarded) image(i int, set, within bdd.Node) bdd.Node {
	return g.chosen[i].Image(g.dd.And(set, g.from[i]), within)
}

func (g *guarded) preImage(i int, set, within bdd.Node) bdd.Node {
	return g.chosen[i].PreImage(set, g.dd.And(within, g.from[i]))
}

func (g *guarded) Image(set, within bdd.Node) bdd.Node {
	return g.once(g.outside.Image, g.image, set, within)
}

func (g *guarded) PreImage(set, within bdd.Node) bdd.Node {
	return g.once(g.outside.PreImage, g.preImage, set, within)
}

func (g *guarded) Ancestors(set, within bdd.Node) bdd.Node {
	return g.closure(g.outside.Ancestors, g.preImage, set, within)
}

func (g *guarded) Descendants(set, within bdd.Node) bdd.Node {
	return g.closure(g.outside.Descendants, g.image, set, within)
}

func (*guarded) Approach(bool) transition.Approach { return nil }

type (
	operation       func(set, within bdd.Node) bdd.Node
	chosenOperation func(i int, set, within bdd.Node) bdd.Node
)

func (g *guarded) once(outside operation, chosen chosenOperation, set, within bdd.Node) bdd.Node {
	return g.dd.Scope(func() bdd.Node {
		all := outside(set, within)
		for i := range g.chosen {
			all = g.dd.Or(all, chosen(i, set, within))
		}
		return all
	})
}

// closure saturates the outsiders' steps, and chains the others.
func (g *guarded) closure(outside operation, chosen chosenOperation, set, within bdd.Node) bdd.Node {
	mark := g.dd.Mark()
	for closed := false; !closed; g.dd.Release(mark, set) {
		set = outside(set, within)
		before := set
		for i := range g.chosen {
			set = g.dd.Or(set, chosen(i, set, within))
		}
		closed = set == before
	}
	return set
}

// Course returns the states in which a policy's choices matter for a goal: those that it comes to from
// a start while the goal is open, and those that follow once it is broken.
func (a *Arena) Course(g Goal, p Policy, start bdd.Node) (open, broken bdd.Node) {
	dd, steps := a.dd, a.Under(p).Steps()
	if open = start; g.Next {
		broken = dd.Diff(dd.Or(steps.Image(start, a.states), dd.And(start, a.Under(p).Repeats(false))), g.Done)
	} else {
		open = steps.Descendants(dd.And(start, g.Open), g.Open)
		broken = dd.Diff(dd.Or(start, steps.Image(open, a.states)), dd.Or(g.Open, g.Done))
	}
	if len(a.often) == 0 { // nothing can mend it
		return open, bdd.False
	}
	return open, steps.Descendants(broken, a.states)
}
