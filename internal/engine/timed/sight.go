package timed

// This file chooses the clocks that the may-program gets back.

import (
	"context"
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/engine/zone"
	"github.com/symabs/symabs/verdict"
)

// A sight is the clocks that are back.
type sight struct {
	model   *frontend.Model
	removed []int // these never are
	lasting bool  // the runs in question go on for ever
	visible []int
}

func (s *sight) has(clock int) bool { return slices.Contains(s.visible, clock) }

func (s *sight) lacks(clock int) bool { return !s.has(clock) && !slices.Contains(s.removed, clock) }

// widen brings back some clocks, and reports whether any is new. If some of a declaration were not
// enough, the next instance would be needed next, so all of them come. They do at once against a run
// that lasts, which any instance without its clock could keep going.
func (s *sight) widen(blamed []int) bool {
	declared := func(clocks []int) map[frontend.Pos]bool {
		places := map[frontend.Pos]bool{}
		for _, clock := range clocks {
			places[s.model.Clocks[clock].Var.Pos] = true
		}
		return places
	}
	tried, wanted, before := declared(s.visible), declared(blamed), len(s.visible)
	for clock, c := range s.model.Clocks {
		if s.lacks(clock) && (slices.Contains(blamed, clock) || wanted[c.Var.Pos] && (tried[c.Var.Pos] || s.lasting)) {
			s.visible = append(s.visible, clock)
		}
	}
	return len(s.visible) > before
}

// blame returns hidden clocks that may make a run impossible; with no run, all.
func (s *sight) blame(ctx context.Context, p *ground.Program, t *quest, run *verdict.Trace) []int {
	suspects := slices.DeleteFunc(tested(p, t, run), func(clock int) bool { return !s.lacks(clock) })
	if run == nil || run.Spurious || s.lasting || len(suspects) < 2 || !p.Tuning.Take(tuning.BlameFew) {
		return suspects
	}
	goal := p.Terms.True
	if t.simple && !t.uses(frontend.OpDeadlock) {
		goal = p.Literal(t.passes[0].Atom, t.passes[0].Holds)
	}
	return zone.Blame(p, run, goal, s.visible, suspects, func(int, int64) error { return ctx.Err() })
}

// tested returns the clocks that a quest or the locations on its run test; with no run, all.
func tested(p *ground.Program, t *quest, run *verdict.Trace) (clocks []int) {
	tests := p.Tests()
	if run != nil {
		tests = nil
		for _, f := range t.literals() {
			tests = append(tests, p.Terms.Tests(p.Values[f.Atom].Term, p.Values[f.Atom].Fault)...)
		}
		for _, state := range run.States {
			for agent, a := range p.Model.Agents {
				clocks = slices.AppendSeq(clocks, maps.Keys(p.Timing.Ceilings[agent][state[a.Cell]]))
			}
		}
	}
	for _, test := range tests {
		clocks = append(clocks, test.Value)
	}
	return slices.Compact(slices.Sorted(slices.Values(clocks)))
}
