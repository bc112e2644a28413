package ground

// This file finds how far each clock matters at each location (Behrmann, Bouyer, Fleury and Larsen, 2003).

import (
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// Timing is what a program says of time, beside the tests and resets of its steps. Both are by agent and location.
type Timing struct {
	Invariants [][]*term.Term
	Ceilings   [][]Ceilings
}

// Ceilings holds, by clock, those that an agent may test before it sets them.
type Ceilings map[int]Ceiling

// A Ceiling is the largest bounds, in half units, that a clock must have passed and must not have passed.
type Ceiling struct{ Lower, Upper int }

// The bounds that are no numbers.
const (
	Untested = -1
	Varying  = math.MaxInt // it depends on the state
)

// raise makes the ceiling of a clock no lower than another, and reports whether it was.
func (cs Ceilings) raise(clock int, to Ceiling) (rose bool) {
	old, ok := cs[clock]
	if ok {
		to = Ceiling{max(old.Lower, to.Lower), max(old.Upper, to.Upper)}
	}
	cs[clock] = to
	return !ok || to != old
}

// add counts the tests of a condition. It may be its falsity too that lets something happen.
func (cs Ceilings) add(c *term.Term, bothWays bool) {
	term.Signs(c, func(test *term.Term, holds bool) {
		bound, to := Varying, Ceiling{Untested, Untested}
		if test.Args[0].Op == term.Const {
			bound = test.Args[0].Value
		}
		if holds || bothWays {
			to.Upper = bound
		}
		if !holds || bothWays {
			to.Lower = bound
		}
		cs.raise(test.Value, to)
	})
}

// clockNotes is what the grounding of steps has shown of clocks.
type clockNotes struct {
	guards map[*frontend.Location]Ceilings
	resets map[*frontend.Edge][]int // of each edge that can be taken: the clocks that are then sure to be set
}

func (g *grounder) noteGuard(o offer, uses map[int]*term.Term, h Hazards) {
	from := o.agent.Locations[o.edge().From]
	if g.clocks.guards[from] == nil {
		g.clocks.guards[from] = Ceilings{}
	}
	for channel, when := range uses {
		g.clocks.guards[from].add(when, g.ranked || channel >= 0 && g.Model.Channels[channel].Broadcast && !o.edge().Sends)
	}
	g.clocks.guards[from].add(g.Terms.Or(h.Fault, h.Escape), true)
}

func (x *executor) noteResets(o offer) {
	if x.trial != nil || x.path == x.False {
		return
	}
	sure, taken := x.g.clocks.resets[o.edge()]
	if !taken {
		for address := range x.store {
			if firstClock <= address && address < firstLocal {
				sure = append(sure, address-firstClock)
			}
		}
	}
	x.g.clocks.resets[o.edge()] = slices.DeleteFunc(sure, func(clock int) bool { return x.held(firstClock+clock).Lo < 0 })
}

func (g *grounder) groundTiming() {
	asksTime := func(e *frontend.Expr) bool {
		v := g.Values[e]
		return e.Type.Kind == frontend.Clock || len(g.Terms.Tests(v.Term, v.Fault, v.Escape)) > 0
	}
	if !g.Timed && !g.Model.Timed && (len(g.Model.Clocks) == 0 || !slices.ContainsFunc(g.Exprs, asksTime)) {
		return
	}
	g.Timing = &Timing{}
	for _, a := range g.Model.Agents {
		invariants, ceilings := make([]*term.Term, len(a.Locations)), make([]Ceilings, len(a.Locations))
		for i, l := range a.Locations {
			if invariants[i], ceilings[i] = g.Terms.True, g.clocks.guards[l]; ceilings[i] == nil {
				ceilings[i] = Ceilings{}
			}
			if l.Invariant != nil {
				x := g.executor(nil)
				invariants[i] = x.And(x.condition(l.Invariant), x.sound())
				ceilings[i].add(invariants[i], g.ranked)
				ceilings[i].add(x.hazards.Fault, true)
			}
		}
		g.carryBack(a, ceilings)
		g.Timing.Invariants, g.Timing.Ceilings = append(g.Timing.Invariants, invariants), append(g.Timing.Ceilings, ceilings)
	}
}

// carryBack gives the source of each edge the ceilings of its target, for the clocks that it may leave running.
func (g *grounder) carryBack(a *frontend.Agent, ceilings []Ceilings) {
	for rose := true; rose; {
		rose = false
		for _, e := range slices.Backward(a.Edges) {
			for clock, c := range ceilings[e.To] {
				if !slices.Contains(g.clocks.resets[e], clock) && ceilings[e.From].raise(clock, c) {
					rose = true
				}
			}
		}
	}
}

// Tests returns all tests of clocks in a timed program.
func (p *Program) Tests() []*term.Term {
	roots := slices.Concat(p.Timing.Invariants...)
	for _, s := range slices.Concat(p.Steps, p.Guards) {
		roots = append(roots, s.Terms()...)
	}
	for _, v := range p.Values {
		roots = append(roots, v.Term, v.Fault, v.Escape)
	}
	tests := p.Terms.Tests(roots...)
	slices.SortFunc(tests, func(s, t *term.Term) int { return int(s.ID - t.ID) })
	return tests
}

// Terms returns those that tell whether a step can be taken, and what it then does.
func (s *Step) Terms() []*term.Term {
	terms := []*term.Term{s.Enabled, s.Fault, s.Escape}
	for _, w := range slices.Concat(s.Writes, s.Resets) {
		terms = append(terms, w.Value)
	}
	return terms
}
