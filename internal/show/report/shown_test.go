package report

import (
	"slices"
	"testing"

	"github.com/symabs/symabs/verdict"
)

func TestTheEndsAndTheLoopAreShown(t *testing.T) {
	for _, n := range []int{1, traceEnds + 1, 2 * traceEnds, 2*traceEnds + 1, 3 * traceEnds} {
		for loop := -1; loop < n; loop++ {
			trace := &verdict.Trace{Steps: make([]verdict.Step, n), Loop: loop}
			var got, want []int
			for i := 0; i < n; i = nextShown(trace, i) {
				got = append(got, i)
			}
			for i := range n {
				if i < traceEnds || i >= n-traceEnds || i == loop {
					want = append(want, i)
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("of %d steps with a loop at %d, these are shown: %v", n, loop, got)
			}
		}
	}
}
