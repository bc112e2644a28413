package explicit

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
)

// At gives the machine whose clocks show the given values, one for each of the model's. Its methods
// tell what holds and what can happen at that instant. Nobody changes a value once it is made.
func (m *Machine) At(clocks []*big.Rat) *Machine {
	at := *m
	at.clocks = clocks
	return &at
}

// Clocks gives the values that the clocks show.
func (m *Machine) Clocks() []*big.Rat { return m.clocks }

// After gives the machine after a delay, whether or not a state allows it.
func (m *Machine) After(delay *big.Rat) *Machine {
	if delay.Sign() == 0 {
		return m
	}
	clocks := make([]*big.Rat, len(m.clocks))
	for i, value := range m.clocks {
		clocks[i] = new(big.Rat).Add(value, delay)
	}
	return m.At(clocks)
}

// Watch gives a machine that also tells see of each number that a clock is compared with or set to.
func (m *Machine) Watch(see func(clock, number int)) *Machine {
	watched := *m
	watched.watchers = append(slices.Clip(m.watchers), see)
	return &watched
}

func (m *Machine) atStart() *Machine {
	return m.At(slices.Repeat([]*big.Rat{new(big.Rat)}, len(m.model.Clocks)))
}

func (ev *evaluator) testClock(e *frontend.Expr) int {
	clock, bound := ev.clockAndNumber(e)
	return apply(e.With, ev.machine.clocks[clock].Cmp(whole(bound)), 0)
}

func (ev *evaluator) setClock(e *frontend.Expr) {
	clock, value := ev.clockAndNumber(e)
	if value < 0 {
		fail(e.Pos, "the clock %s is set to %d, which is negative", ev.machine.model.Clocks[clock].Name, value)
	}
	clocks := slices.Clone(ev.machine.clocks)
	clocks[clock] = whole(value)
	ev.machine = ev.machine.At(clocks)
}

func (ev *evaluator) clockAndNumber(e *frontend.Expr) (clock, number int) {
	clock, number = ev.scalar(e.Args[0]), ev.scalar(e.Args[1])
	for _, see := range ev.machine.watchers {
		see(clock, number)
	}
	return clock, number
}

func whole(n int) *big.Rat { return new(big.Rat).SetInt64(int64(n)) }
