package simulate

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/tracefile"
)

// delayOf returns the delay before saved step i. A trace from before the model had clocks has none,
// so its steps are taken early.
func (r *replay) delayOf(b *branch, i int) *big.Rat {
	switch {
	case !r.timed:
		return nil
	case r.saved.Timed():
		return r.saved.Delays[i].Rat
	}
	if when := r.when(b, r.saved.Steps[i]); when != nil {
		return earliest(b.elapsed, when)
	}
	return new(big.Rat)
}

// when returns the delays after which a branch has a step with the names of a saved one, the earliest first.
func (r *replay) when(b *branch, saved tracefile.Step) (spans []explicit.Span) {
	if !r.timed {
		return nil
	}
	chances, _ := r.machine.At(b.Clocks).Chances(b.To)
	for _, chance := range chances {
		if r.matches(chance.Step, saved) {
			spans = append(spans, chance.When...)
		}
	}
	return spans
}

// overlong says why the delay of saved state i cannot pass at the end of a branch; it is empty if it can.
func (r *replay) overlong(b *branch, i int) string {
	at := r.machine.At(b.Clocks)
	if !r.saved.Timed() || at.Delays(b.To).Contains(r.saved.Delays[i].Rat) {
		return ""
	}
	return fmt.Sprintf("the trace waits %s, but %s", r.saved.Delays[i].RatString(), leeway(r.model, at, b.To))
}

// differenceOfClocks is difference for the clocks of saved state i. The state that closes a loop is
// not saved, and a spurious trace may have hidden some.
func (r *replay) differenceOfClocks(values []*big.Rat, i int) string {
	if i >= len(r.saved.Clocks) || r.saved.Spurious {
		return ""
	}
	for c, clock := range r.model.Clocks {
		if want, ok := r.saved.Clocks[i][clock.Name]; ok && want.Cmp(values[c]) != 0 {
			return fmt.Sprintf("%s is %s, but the trace has %s", clock.Name, values[c].RatString(), want.RatString())
		}
	}
	return ""
}

// goneClocks returns the clocks in the trace that the model does not have.
func (r *replay) goneClocks() []string {
	if !r.saved.Timed() {
		return nil
	}
	gone := maps.Clone(r.saved.Clocks[0])
	for _, name := range report.ClockNames(r.model) {
		delete(gone, name)
	}
	return slices.Sorted(maps.Keys(gone))
}
