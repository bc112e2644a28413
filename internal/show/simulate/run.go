package simulate

import (
	"math/big"

	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// A run is a finite trace that can grow and shrink. Its last delay is the time waited since its
// last step. Without time, every delay in this package is nil.
type run struct {
	verdict.Trace
	elapsed *big.Rat // the sum of the delays
	marks   []mark   // one before each step and each wait
}

// A mark is a point of a run to go back to.
type mark struct {
	steps           int
	waited, elapsed *big.Rat
}

func newRun(start verdict.State, clocks []*big.Rat, timed bool) run {
	r := run{Trace: verdict.Trace{States: []verdict.State{start}, Loop: -1}}
	if timed {
		r.Delays, r.Clocks = []*big.Rat{new(big.Rat)}, [][]*big.Rat{clocks}
		r.elapsed = new(big.Rat)
	}
	return r
}

func (r *run) timed() bool { return r.Delays != nil }

func (r *run) waited() *big.Rat {
	if !r.timed() {
		return nil
	}
	return r.Delays[len(r.Steps)]
}

func (r *run) wait(delay *big.Rat) {
	if delay.Sign() > 0 {
		r.pass(delay)
	}
}

// pass sets a mark and lets time pass.
func (r *run) pass(delay *big.Rat) {
	r.marks = append(r.marks, mark{len(r.Steps), r.waited(), r.elapsed})
	if r.timed() {
		r.Delays[len(r.Steps)], r.elapsed = plus(r.waited(), delay), plus(r.elapsed, delay)
	}
}

// take waits and then takes a step. The two are undone together.
func (r *run) take(delay *big.Rat, t explicit.Transition) {
	r.pass(delay)
	r.Steps, r.States = append(r.Steps, t.Step), append(r.States, t.To)
	if r.timed() {
		r.Delays, r.Clocks = append(r.Delays, new(big.Rat)), append(r.Clocks, t.Clocks)
	}
}

// undo takes back the last n steps and waits.
func (r *run) undo(n int) {
	to := r.marks[len(r.marks)-n]
	r.marks, r.Steps, r.States = r.marks[:len(r.marks)-n], r.Steps[:to.steps], r.States[:to.steps+1]
	if r.timed() {
		r.Delays, r.Clocks = append(r.Delays[:to.steps], to.waited), r.Clocks[:to.steps+1]
		r.elapsed = to.elapsed
	}
}

// lasso returns the run with its last step leading back to an earlier state.
func (r *run) lasso(loop int) *verdict.Trace {
	t, n := r.Trace, len(r.Steps)
	t.States, t.Loop = t.States[:n], loop
	if r.timed() {
		t.Delays, t.Clocks = t.Delays[:n], t.Clocks[:n]
	}
	return &t
}
