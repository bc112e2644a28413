package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/benchmarks/internal/paper"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

type results = map[sweep.Cell]sweep.Result

func markdown(first sweep.Table, entries []paper.Entry, all results) string {
	var b strings.Builder
	fmt.Fprintf(&b, "# The paper's tables\n\n%s %s\n\n", paper.Credit, sweep.Conditions(all))
	b.WriteString("Our seconds are those of a whole process: loading, abstraction and the check. The printed seconds are for " +
		"abstraction + verification. A3 is A1 and A2 together.\n\n")
	fmt.Fprintf(&b, "%s\n\n## Table 1: local domains in simple voting\n\n%s", summary(entries, all), first.Markdown())
	fmt.Fprintf(&b, "\n## Table 2: `bstuff` is proved\n\n%s", wide(2, entries, all).Markdown())
	fmt.Fprintf(&b, "\n## Table 3: `dispatch` is refuted\n\n%s", wide(3, entries, all).Markdown())
	return b.String()
}

func summary(entries []paper.Entry, all results) string {
	var cells, right int
	var checking, counting float64
	for _, e := range entries {
		if e.States == "" {
			continue
		}
		r := all[e.Cell()]
		cells, checking, counting = cells+1, checking+r.Seconds, counting+r.CountSeconds
		if r.Status == sweep.Done && e.Check(r) == nil {
			right++
		}
	}
	return fmt.Sprintf("%d of %d cells have the expected count and verdict. They took %s s in all: %s s to check, and %s s "+
		"to count where the check ended early.", right, cells, sweep.Figure(checking+counting), sweep.Figure(checking), sweep.Figure(counting))
}

// wide lays a table out as the paper does: a row for each size, and four columns for each model.
func wide(number int, entries []paper.Entry, all results) sweep.Table {
	heading := []string{"voters", "candidates"}
	var models []string
	var sizes [][2]int
	for _, e := range entries {
		if _, measured := all[e.Cell()]; e.Table == number && (measured || e.States != "") {
			if !slices.Contains(models, e.Model) {
				models = append(models, e.Model)
				heading = append(heading, e.Model+" states", "printed", "s", "printed s")
			}
			sizes = append(sizes, [2]int{e.Voters, e.Candidates})
		}
	}
	slices.SortFunc(sizes, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	sizes = slices.Compact(sizes)
	table := sweep.Table{heading}
	for _, size := range sizes {
		row := make([]string, len(heading))
		row[0], row[1] = strconv.Itoa(size[0]), strconv.Itoa(size[1])
		table = append(table, row)
	}
	for _, e := range entries {
		if i := slices.Index(sizes, [2]int{e.Voters, e.Candidates}); e.Table == number && i >= 0 {
			r, printed := all[e.Cell()], e.PrintedVerification
			if cmp.Or(e.PrintedAbstraction, "-") != "-" {
				printed = e.PrintedAbstraction + " + " + printed
			}
			copy(table[1+i][2+4*slices.Index(models, e.Model):], []string{sweep.Short(r.States), e.PrintedStates, r.Time(), printed})
		}
	}
	return table
}

func figures(entries []paper.Entry, all results) sweep.Table {
	table := sweep.Table{{
		"table", "voters", "candidates", "model", "status", "verdict", "states", "seconds", "count_seconds", "peak_bytes",
		"printed_states", "printed_abstraction_seconds", "printed_verification_seconds",
	}}
	for _, e := range entries {
		if r, ok := all[e.Cell()]; ok {
			table = append(table, []string{
				strconv.Itoa(e.Table), strconv.Itoa(e.Voters), strconv.Itoa(e.Candidates), e.Model, string(r.Status), r.Verdict, r.States,
				fmt.Sprintf("%.4f", r.Seconds), fmt.Sprintf("%.4f", r.CountSeconds), strconv.FormatInt(r.PeakBytes, 10),
				e.PrintedStates, e.PrintedAbstraction, e.PrintedVerification,
			})
		}
	}
	return table
}
