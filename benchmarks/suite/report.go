package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// floor is the time that any shorter one counts as, in seconds. Below it a ratio tells of start-up.
const floor = 0.1

// ratio returns how many times as fast ours was. A run that a limit stopped counts with the time
// that it had, and one that failed gives no ratio.
func ratio(ours, theirs sweep.Result) (factor float64, ok bool) {
	return max(theirs.Seconds, floor) / max(ours.Seconds, floor), ours.Status != sweep.Failed && theirs.Status != sweep.Failed
}

func table(contestants []contestant, models []*model) sweep.Table {
	head := []string{"model", "states"}
	for i, c := range contestants {
		if head = append(head, c.name+", s", "MB"); i > 0 {
			head = append(head, "ratio")
		}
	}
	t := sweep.Table{head}
	for _, m := range models {
		row := []string{strings.TrimSuffix(filepath.Base(m.path), filepath.Ext(m.path)), ""}
		for i, r := range m.results {
			row[1] = cmp.Or(row[1], sweep.Short(r.States))
			row = append(row, r.Time(), r.Memory())
			if factor, ok := ratio(m.results[0], r); i > 0 && ok {
				row = append(row, sweep.Figure(factor))
			} else if i > 0 {
				row = append(row, "")
			}
		}
		t = append(t, row)
	}
	return t
}

// summary has a line for each contestant beside symabs.
func summary(contestants []contestant, models []*model) (text string) {
	const muchMemory = 100e6
	for i := 1; i < len(contestants); i++ {
		var logs float64
		var compared, slower, larger int
		for _, m := range models {
			ours, theirs := m.results[0], m.results[i]
			factor, ok := ratio(ours, theirs)
			if !ok {
				continue
			}
			if logs, compared = logs+math.Log(factor), compared+1; factor < 1 {
				slower++
			}
			if theirs.Status == sweep.Done && theirs.PeakBytes > muchMemory && ours.PeakBytes > theirs.PeakBytes {
				larger++
			}
		}
		text += fmt.Sprintf("Against %s, on %d models: the geometric mean is %s times as fast; slower on %d; more memory on %d of those where it takes over 100 MB.\n",
			contestants[i].name, compared, sweep.Figure(math.Exp(logs/float64(compared))), slower, larger)
	}
	return text + fmt.Sprintf("Times under %g s count as that.\n", floor)
}
