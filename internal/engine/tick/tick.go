// Package tick makes programs without clocks of one that has them, so that diagrams can hold their states.
//
// May has all runs of dense time and more, and Whole has only real runs. In both a clock is a cell
// that counts ticks, up to a cap that stands for all values beyond its tests.
package tick

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// Passing is the Channel of a step in which time passes.
const Passing = -2

// longest is the most ticks that a cell may count. Each is a step of the search.
const longest = 1 << 10

// A maker makes one program.
type maker struct {
	*term.Builder
	timed, out *ground.Program
	unit       int
	rate       int         // ticks in a unit
	timers     map[int]int // by clock: its cell
}

func newMaker(p *ground.Program, rate int) *maker {
	m := &maker{Builder: p.Terms, timed: p, out: p.Reduced(), unit: Unit(p), rate: rate, timers: map[int]int{}}
	m.out.Origin, m.out.Timing = nil, nil
	return m
}

// Unit returns the largest time of which all bounds and all values of resets are multiples.
func Unit(p *ground.Program) (unit int) {
	divide := func(t *term.Term, n int) {
		if t.Op != term.Const {
			n = 1
		}
		for n != 0 {
			unit, n = n, unit%n
		}
	}
	for _, test := range p.Tests() {
		divide(test.Args[0], (test.Args[0].Value+1)/2)
	}
	for _, s := range p.Steps {
		for _, r := range s.Resets {
			if r.Value.Hi > 0 {
				divide(r.Value, r.Value.Value)
			}
		}
	}
	return max(unit, 1)
}

// bound returns that of a test, in halves of the unit.
func (m *maker) bound(test *term.Term) *term.Term {
	if k := test.Args[0]; k.Op == term.Const {
		return m.Const((k.Value+1)/2/m.unit*2 - k.Value%2)
	}
	return test.Args[0]
}

// addTimers gives a cell to each clock that is visible and is tested, unless it has to count too far.
// It reports whether none has to.
func (m *maker) addTimers(visible func(clock int) bool) (all bool) {
	caps := map[int]int{}
	for _, test := range m.timed.Tests() {
		caps[test.Value] = max(caps[test.Value], (m.bound(test).Hi+1)/2*m.rate+1)
	}
	all = true
	for _, clock := range slices.Sorted(maps.Keys(caps)) {
		c := ground.Cell{Role: ground.Timer, Hi: caps[clock], Agent: -1}
		if owner := m.timed.Model.Clocks[clock].Agent; owner != nil {
			c.Agent = owner.Index
		}
		if all = all && c.Hi <= longest; visible(clock) && c.Hi <= longest {
			m.timers[clock] = m.addCell(c)
		}
	}
	return all
}

func (m *maker) addCell(c ground.Cell) int {
	m.out.Cells = append(m.out.Cells, c)
	return len(m.out.Cells) - 1
}

func (m *maker) clocks() []int { return slices.Sorted(maps.Keys(m.timers)) }

// replace gives the steps other conditions for their tests, and makes writes of their resets.
func (m *maker) replace(with func(test *term.Term) *term.Term) {
	to := m.Replacement(term.Test, with)
	for _, s := range slices.Concat(m.out.Steps, m.out.Guards) {
		m.replaceIn(s, to)
	}
	m.out.Unmatched = nil
	for _, s := range m.timed.Unmatched {
		own := *s
		own.Writes = slices.Clone(s.Writes)
		m.replaceIn(&own, to)
		m.out.Unmatched = append(m.out.Unmatched, &own)
	}
}

func (m *maker) replaceIn(s *ground.Step, to func(*term.Term) *term.Term) {
	s.Enabled, s.Hazards, s.Moves, s.Dilemmas = to(s.Enabled), s.Mapped(to), slices.Clone(s.Moves), maps.Clone(s.Dilemmas)
	for i := range s.Writes {
		s.Writes[i].Value = to(s.Writes[i].Value)
	}
	for i := range s.Moves {
		s.Moves[i].When = to(s.Moves[i].When)
	}
	for _, input := range slices.Sorted(maps.Keys(s.Dilemmas)) {
		s.Dilemmas[input] = to(s.Dilemmas[input])
	}
	resets := s.Resets
	s.Resets = nil
	for _, r := range resets {
		if cell, ok := m.timers[r.Cell]; ok {
			value, old := to(r.Value), m.out.Term(cell)
			ticks := m.Min(m.Mul(m.Div(m.Max(value, m.False), m.Const(m.unit)), m.Const(m.rate)), m.Const(old.Hi))
			s.Writes = append(s.Writes, ground.Write{Cell: cell, Value: m.Ite(m.Lt(value, m.False), old, ticks)})
			s.Resets = append(s.Resets, ground.Write{Cell: r.Cell, Value: value})
		}
	}
	s.Revise(m.Builder)
}

// rest keeps a timer at its cap while the only agent that tests it will not, so that it tells no states apart.
func (m *maker) rest() {
	testers := map[int][]int{}
	for agent, byLocation := range m.timed.Timing.Ceilings {
		for _, ceilings := range byLocation {
			for clock := range ceilings {
				testers[clock] = slices.Compact(append(testers[clock], agent))
			}
		}
	}
	for _, v := range m.timed.Values {
		for _, test := range m.Tests(v.Term, v.Fault, v.Escape) {
			testers[test.Value] = nil
		}
	}
	for _, clock := range m.clocks() {
		if len(testers[clock]) == 1 {
			m.restAt(clock, m.timed.Model.Agents[testers[clock][0]])
		}
	}
}

func (m *maker) restAt(clock int, a *frontend.Agent) {
	cell := m.timers[clock]
	timer, ceilings := m.out.Term(cell), m.timed.Timing.Ceilings[a.Index]
	rests := func(location *term.Term) *term.Term {
		some := m.False
		for i := location.Lo; i <= location.Hi; i++ {
			if _, tested := ceilings[i][clock]; !tested {
				some = m.Or(some, m.Eq(location, m.Const(i)))
			}
		}
		return some
	}
	if rests(m.Const(m.out.Cells[a.Cell].Init)) == m.True {
		m.out.Cells[cell].Init = timer.Hi
	}
	for _, s := range m.out.Steps {
		location, value := s.Written(a.Cell), s.Written(cell)
		if location == nil && value == nil {
			continue
		} else if location == nil {
			location = m.out.Term(a.Cell)
		} else if value == nil {
			value = timer
		}
		s.Writes = slices.DeleteFunc(s.Writes, func(w ground.Write) bool { return w.Cell == cell })
		if value = m.Ite(rests(location), m.Const(timer.Hi), value); value != timer {
			s.Writes = append(s.Writes, ground.Write{Cell: cell, Value: value})
		}
		s.Revise(m.Builder)
	}
}

// ticked returns the value of a timer after a tick.
func (m *maker) ticked(clock int) *term.Term {
	timer := m.out.Term(m.timers[clock])
	return m.Narrow(m.Ite(m.Eq(timer, m.Const(timer.Hi)), timer, m.Add(timer, m.True)), 1, timer.Hi)
}

// mayPass returns the condition that time can pass, given a reading of the invariants after it has.
func (m *maker) mayPass(reading func(invariant *term.Term) *term.Term) *term.Term {
	all := m.timed.CanIdle
	for agent, invariants := range m.timed.Timing.Invariants {
		location := m.out.Term(m.timed.Model.Agents[agent].Cell)
		for i, invariant := range invariants {
			if len(m.Tests(invariant)) > 0 {
				all = m.And(all, m.Or(m.Not(m.Eq(location, m.Const(i))), reading(invariant)))
			}
		}
	}
	return all
}

// addTick adds the step in which time passes. No state idles in any other way.
func (m *maker) addTick(enabled *term.Term, writes ...ground.Write) {
	for _, clock := range m.clocks() {
		writes = append(writes, ground.Write{Cell: m.timers[clock], Value: m.ticked(clock)})
	}
	m.addStep(enabled, writes...).Channel = Passing
	m.out.CanIdle, m.out.Ticks = m.False, len(m.timers) > 0 && m.timed.Tuning.Take(tuning.FollowWaves)
}

func (m *maker) addStep(enabled *term.Term, writes ...ground.Write) *ground.Step {
	s := &ground.Step{Enabled: enabled, Writes: writes, Channel: -1, Hazards: ground.Hazards{Fault: m.False, Escape: m.False, Alarm: m.False}}
	s.Revise(m.Builder)
	m.out.Steps = append(m.out.Steps, s)
	return s
}

// asked returns the expressions of the values in an order that is the same in every run.
func (m *maker) asked() []*frontend.Expr {
	values := m.timed.Values
	return slices.SortedFunc(maps.Keys(values), func(a, b *frontend.Expr) int { return int(values[a].Term.ID - values[b].Term.ID) })
}
