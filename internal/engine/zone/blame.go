package zone

// This file finds the clocks that rule out a run of a program with fewer.

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// blameWork bounds the search for few clocks: some hundredths of a second.
const blameWork = 1 << 21

// Blame returns some of the suspects that, with the visible clocks, leave no delays by which the actions
// of a run lead to a goal; without any one of them there are such delays. If it finds none, it returns all.
func Blame(p *ground.Program, run *verdict.Trace, goal *term.Term, visible, suspects []int, spend func(work int, bytes int64) error) []int {
	guilty := suspects
	_ = halt.Catch(func() { // to bring back more clocks than it takes is only slower
		s := newSpace(p, &meter{spend: spend, deadline: blameWork}, &ground.Assumptions{}, nil)
		s.findStartOf(run.States[0])
		end := s.condition(goal)
		allowed := func(clocks []int) bool { return s.allows(run, end, slices.Concat(visible, clocks)) }
		if !allowed(nil) || allowed(suspects) {
			return
		}
		for _, clock := range suspects {
			if fewer := slices.DeleteFunc(slices.Clone(guilty), func(c int) bool { return c == clock }); !allowed(fewer) {
				guilty = fewer
			}
		}
	})
	return guilty
}

// allows reports whether the actions of a run can lead to a goal, if only some clocks count.
func (s *space) allows(run *verdict.Trace, goal condition, clocks []int) bool {
	at := s.starts[0]
	wait := func(z dbm.Zone) dbm.Zone {
		if at.delays {
			z.Delay()
		}
		for clock, row := range s.rows {
			if row > 0 && !slices.Contains(clocks, clock) {
				z.Free(row)
			}
		}
		s.handle(2)
		return z.With(at.invariant...)
	}
	zones := dbm.Of(wait(dbm.Origin(s.size)))
	for i, step := range run.Steps {
		if len(step.Moves) == 0 {
			continue
		}
		from, to, before := at, run.States[after(run, i)], zones
		zones = nil
		for _, z := range before {
			s.follow(from, z, func(a *action, able dbm.Zone) {
				if s.leads(a, to) && s.moves(a, step) {
					at = a.to
					zones = zones.Or(wait(a.after(able)))
				}
			})
		}
	}
	return slices.ContainsFunc(zones, func(z dbm.Zone) bool { return len(s.where(goal, at, z)) > 0 })
}

// leads reports whether an action leads to some values of the model's cells.
func (s *space) leads(a *action, to verdict.State) bool {
	return a.to != nil && slices.Equal(s.enter(a.to)[:len(to)], to)
}

// moves reports whether an action has the edges of a step.
func (s *space) moves(a *action, step verdict.Step) bool {
	label := a.Label(s.stand(a.from, a.choice, (&trial{space: s, answers: a.guard}).answer))
	return slices.EqualFunc(label.Moves, step.Moves, func(m, n verdict.Move) bool { return m.Agent == n.Agent && m.Edge == n.Edge })
}
