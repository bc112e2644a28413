package zone

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/term"
)

// A condition is a term of a property.
type condition struct {
	*term.Term
	clocks   []int // that it tests
	cells    []int // of a place, that it reads
	deadlock bool
	calls    []call
}

func (s *space) condition(c *term.Term) condition {
	clocks := map[int]bool{}
	for _, test := range s.Terms.Tests(c) {
		clocks[test.Value] = true
	}
	cells := slices.DeleteFunc(s.Terms.Support(c), func(cell int) bool { return s.fields[cell].bytes == 0 })
	return condition{c, slices.Sorted(maps.Keys(clocks)), cells, s.Terms.ReadsDeadlock(c), s.callsIn(c)}
}

// where returns the values of a zone for which a condition holds. The zone is closed under delay.
func (s *space) where(c condition, p *place, z dbm.Zone) dbm.Union {
	s.fill(c.calls, p)
	s.eval.Deadlock = false
	holds := s.cases(c, p, z, nil)
	if !c.deadlock {
		return holds
	}
	if stuck := s.stuck(p, z); len(stuck) > 0 {
		s.fill(c.calls, p)
		s.eval.Deadlock = true
		holds = holds.Minus(stuck...).Or(s.cases(c, p, z, nil).And(stuck)...)
	}
	return holds
}

func (s *space) cases(c condition, p *place, z dbm.Zone, answers []dbm.Constraint) dbm.Union {
	t := &trial{space: s, answers: answers}
	s.peek(p, c.cells)
	if holds := s.evaluate(t.answer).Holds(c.Term); !t.undecided() && holds {
		return dbm.Of(z)
	} else if !t.undecided() {
		return nil
	}
	var some dbm.Union
	for _, answer := range []dbm.Constraint{t.open, t.open.Not()} {
		if s.handle(1); z.Allows(answer) {
			some = append(some, s.cases(c, p, z.With(answer), append(answers, answer))...)
		}
	}
	return some
}

// stuck returns the values of a zone from which no action is possible, now or after a delay.
func (s *space) stuck(p *place, z dbm.Zone) dbm.Union {
	if slices.ContainsFunc(p.actions, func(a *action) bool { return a.to != nil && len(a.guard) == 0 }) {
		return nil
	}
	left := dbm.Of(z)
	s.follow(p, z, func(a *action, able dbm.Zone) {
		if a.to == nil || len(left) == 0 {
			return
		} else if p.delays {
			able = able.Past()
		}
		s.handle(2 + len(left))
		left = left.Minus(able)
	})
	return left
}
