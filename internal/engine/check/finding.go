package check

import (
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/verdict"
)

// A Finding is a result whose trace is still to be found.
type Finding struct {
	verdict.Result
	// Explain adds the trace, and is nil if there is none. It needs the nodes that were pinned
	// when the finding was made.
	Explain func(*verdict.Result)
}

// promptBudget is the work for a trace while other verdicts wait: as much as all so far, and at
// least some hundredths of a second's.
func promptBudget(m *machine.Machine) int64 {
	return int64(m.Program.Tuning.Threshold(int(max(m.BDD.Work(), 1<<19)), 1<<9))
}

// Explained returns the result with its trace, unless that takes some minutes and far more than
// the verdict did.
func (f Finding) Explained(m *machine.Machine) verdict.Result {
	const leastBudget, share = 1 << 31, 64
	r, ok := f.within(m, max(leastBudget, share*m.BDD.Work()))
	if !ok {
		r.MissingTrace = "it takes far more work than the verdict did"
	}
	return r
}

// within looks for the trace, and reports whether the budget was enough to find it, or too long.
func (f Finding) within(m *machine.Machine, budget int64) (r verdict.Result, ok bool) {
	r = f.Result
	ok = f.Explain == nil || m.BDD.Try(budget, func() {
		m.Phase("trace")
		if explained := f.Result; m.Space.Briefly(func() { f.Explain(&explained) }) {
			r = explained
		} else {
			r.MissingTrace = "it runs past " + m.Space.PathLimit()
		}
	})
	return r, ok
}
