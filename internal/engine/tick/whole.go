package tick

import (
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// Whole returns the program in which each delay is a multiple of the Unit, or nil if a clock would
// count too far. Its runs are real, but its deadlocks may not be.
func Whole(p *ground.Program, vigil *Vigil) *ground.Program {
	m := newMaker(p, 1)
	if !m.addTimers(func(int) bool { return true }) {
		return nil
	}
	reading := func(value func(clock int) *term.Term) func(*term.Term) *term.Term {
		return func(test *term.Term) *term.Term {
			if _, tested := m.timers[test.Value]; !tested { // so it is in no step that can be taken
				return m.False
			}
			return m.Le(m.Mul(value(test.Value), m.Const(2)), m.bound(test))
		}
	}
	now := reading(func(clock int) *term.Term { return m.out.Term(m.timers[clock]) })
	m.replace(now)
	m.rest()
	to := m.Replacement(term.Test, now)
	for _, e := range m.asked() {
		v := m.out.Values[e]
		v.Term, v.Hazards = to(v.Term), v.Mapped(to)
	}
	m.addTick(m.mayPass(m.Replacement(term.Test, reading(m.ticked))))
	m.watch(vigil, m.mayPass(func(*term.Term) *term.Term { return m.False }), false)
	return m.out
}
