package tick

// In the may-program a timer counts half units: 2c stands for the value c, and 2c+1 for those between
// c and c+1. All timers tick together, whenever the time since the last reset comes to a whole number
// or leaves it; the phase tells which. A timer is exact at a reset, and stays so except where the
// phase is odd and it is even. There the clock has added two fractions, and the truth may be one more or
// one less. A step of its own can make it either, which a real run needs just before the next reset.
//
// So the order of fractions is lost, but not that every clock has run since the last reset. That is
// what protocols with a deadline and a longer wait rest on, and it takes a few bits for each clock.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// May returns a program that can follow every run of dense time, with timers for the visible clocks. An
// atom is true wherever it may be if that is sought, and else only where it must be.
//
// A deadlock is seen only at the end of its delay, so an atom may read it only if it is a goal and
// tests no clock.
func May(p *ground.Program, visible func(clock int) bool, sought map[*frontend.Expr]bool, v *Vigil) *ground.Program {
	m := newMaker(p, 2)
	m.addTimers(visible)
	phase := m.addCell(ground.Cell{Role: ground.Timer, Hi: 1, Agent: -1})
	odd := m.out.Term(phase)
	now := m.reading(odd, func(clock int) *term.Term { return m.out.Term(m.timers[clock]) })
	later := m.Bracketing(m.reading(m.Not(odd), m.ticked))
	m.guess(now)
	m.rest()
	for _, s := range m.out.Steps {
		anchors := m.False
		for _, r := range s.Resets {
			anchors = m.Or(anchors, m.Le(m.False, r.Value))
		}
		if anchors != m.False {
			s.Writes = append(s.Writes, ground.Write{Cell: phase, Value: m.And(odd, m.Not(anchors))})
			s.Revise(m.Builder)
		}
	}

	capped := m.True
	for _, clock := range m.clocks() {
		timer := m.out.Term(m.timers[clock])
		capped = m.And(capped, m.Eq(timer, m.Const(timer.Hi)))
		for _, by := range []int{-1, 1} {
			value := m.Add(timer, m.Const(by))
			m.addStep(m.And(m.vague(odd, timer), m.Le(m.False, value)), ground.Write{Cell: timer.Value, Value: m.Narrow(value, 0, timer.Hi)})
		}
	}
	passes := m.mayPass(func(c *term.Term) *term.Term { return later(c).May })
	m.addTick(passes, ground.Write{Cell: phase, Value: m.Not(odd)})
	stuck, stopped := m.mayBeStuck(now), m.Not(m.mayPass(func(c *term.Term) *term.Term { return later(c).Must }))
	m.addStep(m.And(stuck, stopped)) // a run that ends stays where it is
	m.ask(func(t *term.Term) (term.Bracket, bool) {
		if t.Op == term.Deadlock {
			return term.Bracket{May: m.And(stuck, m.Or(stopped, capped)), Must: m.False}, true
		}
		return now(t)
	}, sought)
	m.watch(v, m.Or(m.And(stuck, stopped), m.And(capped, passes)), true)
	return m.out
}

// Timeless returns the program in which each test of a clock may go either way, and time does not pass.
// It has all states that can be reached, and shows the cells on which time depends.
func Timeless(p *ground.Program) *ground.Program {
	m := newMaker(p, 2)
	var timing []*term.Term
	for _, s := range p.Steps {
		for _, r := range s.Resets {
			timing = append(timing, r.Value)
		}
	}
	cells := m.Support(slices.Concat(timing, p.Tests(), slices.Concat(p.Timing.Invariants...), []*term.Term{p.CanIdle})...)
	cells = slices.DeleteFunc(append(cells, p.Seen...), func(cell int) bool { return p.Cells[cell].Role != ground.Variable })
	m.guess(m.reading(nil, nil))
	for _, e := range m.asked() {
		if v := p.Values[e]; len(m.Tests(v.Term, v.Fault)) > 0 {
			cells = append(cells, m.Support(v.Term, v.Fault)...)
		}
	}
	m.ask(m.reading(nil, nil), nil)
	m.out.Seen = slices.Compact(slices.Sorted(slices.Values(cells)))
	return m.out
}

type doubt = func(*term.Term) (term.Bracket, bool)

func (m *maker) vague(odd, timer *term.Term) *term.Term {
	return m.And(odd, m.Eq(m.Mod(timer, m.Const(2)), m.False))
}

// reading returns what is known of tests, given the phase and the timers.
func (m *maker) reading(odd *term.Term, timer func(clock int) *term.Term) doubt {
	return func(test *term.Term) (term.Bracket, bool) {
		if _, visible := m.timers[test.Value]; test.Op != term.Test || !visible || len(m.Tests(test.Args[0])) > 0 {
			return m.Unknown(), test.Op == term.Test
		}
		ticks, bound := timer(test.Value), m.bound(test)
		vague := m.vague(odd, ticks)
		return term.Bracket{May: m.Le(m.Sub(ticks, vague), bound), Must: m.Le(m.Add(ticks, vague), bound)}, true
	}
}

// guess lets an input answer each test that is in doubt. A step that only asks whether it is enabled needs none.
func (m *maker) guess(now doubt) {
	bracket, inputs := m.Bracketing(now), map[*term.Term]int{}
	for _, s := range m.out.Steps {
		if len(m.Tests(s.Terms()[1:]...)) == 0 && len(s.Dilemmas) == 0 {
			s.Enabled = bracket(s.Enabled).May
		}
	}
	m.replace(func(test *term.Term) *term.Term {
		if _, ok := inputs[test]; !ok {
			c := ground.Cell{Role: ground.Input, Hi: 1, Agent: -1}
			if owner := m.timed.Model.Clocks[test.Value].Agent; owner != nil {
				c.Agent = owner.Index
			}
			inputs[test] = m.addCell(c)
		}
		return m.Or(bracket(test).Must, m.And(bracket(test).May, m.out.Term(inputs[test])))
	})
}

// mayBeStuck returns the condition that no step is sure to be enabled.
func (m *maker) mayBeStuck(now doubt) *term.Term {
	bracket := m.Bracketing(func(t *term.Term) (term.Bracket, bool) {
		if t.Op == term.Cell && m.timed.Cells[t.Value].Role == ground.Input {
			return m.Unknown(), true
		}
		return now(t)
	})
	stuck := m.True
	for _, s := range m.timed.Steps {
		stuck = m.And(stuck, m.Not(bracket(s.Enabled).Must))
	}
	return stuck
}

// ask gives each value the reading that is sought, and every fault that it may have.
func (m *maker) ask(now doubt, sought map[*frontend.Expr]bool) {
	bracket := m.Bracketing(now)
	for _, e := range m.asked() {
		v := m.out.Values[e]
		v.Hazards = v.Mapped(func(t *term.Term) *term.Term { return bracket(t).May })
		if read := bracket(v.Term); sought[e] {
			v.Term = read.May
		} else {
			v.Term = read.Must
		}
	}
}
