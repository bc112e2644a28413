package zone

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/verdict"
)

// What a note says of a run on which time stops, and of a verdict that needs such a run.
const (
	timeLock = "the run ends in a time-lock: no step is possible, and time cannot go on"
	zenoLoop = "the run ends in a Zeno loop: it takes infinitely many steps in a bounded time"
	opposite = "; without such runs the verdict would be the opposite"
)

// decide answers any formula.
func (w *work) decide(q *check.Question) {
	defer func(bytes int64) { w.bytes = bytes }(w.bytes)
	holds, fails, _ := Translate(q.Property.Formula)
	c, r := w.checker(maximal), verdict.Result{Verdict: verdict.False}
	truth, p := c.decide(holds, fails)
	if truth {
		r.Verdict = verdict.True
	}
	if p == nil || p.way == nil && !showable(p.formula, map[*Formula]bool{}) && (truth || p.formula.Op != Literal) {
		w.deliver(q, r, nil)
		return
	}
	differs := func(by reading) (differs bool) {
		const least = 1 << 20
		w.try(max(least, w.work/4), func() {
			other, _ := w.checker(by).decide(holds, fails)
			differs = other != truth
		})
		return differs
	}
	w.deliver(q, r, func(r *verdict.Result) {
		w.config.Phase("trace")
		run := c.show(p)
		r.Trace = run.trace
		if note := run.stoppage(); note != "" && differs(divergent) {
			r.Notes = append(r.Notes, note+opposite)
		} else if note != "" {
			r.Notes = append(r.Notes, note)
		} else if steps := r.Trace.Steps; !truth && len(steps) > 0 && steps[len(steps)-1].Idle && differs(eager) {
			r.Notes = append(r.Notes, check.IdlingNote)
		}
	})
}

func (c *checker) show(p *proof) *run {
	r, n := c.newRun(p.start.at), p.start
	if p.way != nil {
		n = r.walk(p.way)
	}
	c.explain(r, n, p.formula)
	return r
}

// stoppage tells how time stays bounded on an infinite run, if it does.
func (r *run) stoppage() string {
	t := r.trace
	if t.Loop < 0 {
		return ""
	} else if len(t.Steps[len(t.Steps)-1].Moves) == 0 {
		if r.at.endless() {
			return ""
		}
		return timeLock
	}
	if r.confined(t.Loop) || !slices.ContainsFunc(t.Delays[t.Loop:], func(delay *big.Rat) bool { return delay.Sign() > 0 }) {
		return zenoLoop
	}
	return ""
}

// confined reports whether a clock that has run since some state is below a bound whenever the loop starts again.
func (r *run) confined(since int) bool {
	for clock, row := range r.rows {
		switch {
		case row == 0 || r.set[clock] > since:
		case r.room == nil && r.now[clock].Cmp(whole((r.known[clock]+1)/2)) <= 0:
			return true
		case r.room != nil && !slices.ContainsFunc(r.room, func(z dbm.Zone) bool { return z.At(row, 0) == dbm.Infinite }):
			return true
		}
	}
	return false
}

// steady reports whether the clocks that were set since some state are back at their values of then. The
// delays since then are so not just those of a first round.
func (r *run) steady(since int) bool {
	for clock, row := range r.rows {
		if row > 0 && r.set[clock] > since && r.now[clock].Cmp(r.trace.Clocks[since][clock]) != 0 {
			return false
		}
	}
	return true
}
