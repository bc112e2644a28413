// Tables reproduces Tables 1 to 3 of the paper, and extends Tables 2 and 3 to more voters for as
// long as a cell stays within the limits.
//
//	go run ./benchmarks/tables
package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/paper"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

func main() {
	var s sweep.Sweep
	var mode sweep.Mode
	s.Flags(pflag.CommandLine, "benchmarks/out/tables", 10*time.Second)
	mode.Flags(pflag.CommandLine)
	most := pflag.Int("max-voters", 0, "leave out the cells with more voters (default: none)")
	further := pflag.IntSlice("extend", []int{15, 20, 30, 50, 100, 200, 500, 1000}, "go on to these numbers of `VOTERS`, with three candidates")
	sweep.Main(func(ctx context.Context) error {
		if *most == 0 {
			*most = math.MaxInt
		}
		entries, err := paper.Read(paper.File, *most)
		if err != nil {
			return err
		}
		entries, plan := extend(entries, *further, *most)
		results, err := s.Run(ctx, plan, mode)
		if err != nil || mode.Jobs {
			return err
		}
		first, err := firstTable(ctx, &s, mode)
		if err != nil {
			return err
		}
		text := markdown(first, entries, results)
		fmt.Print(text)
		problems := []error{s.Save("tables", text, figures(entries, results)), sweep.Failures(plan, results)}
		for _, e := range entries {
			problems = append(problems, e.Check(results[e.Cell()]))
		}
		return errors.Join(problems...)
	})
}

// extend adds entries with more voters to each column. Every printed cell is tried, but a column's
// extension ends at its first limit.
func extend(printed []paper.Entry, further []int, most int) (entries []paper.Entry, plan []sweep.Series) {
	entries = printed
	last := map[int]int{}
	for _, e := range printed {
		plan = append(plan, sweep.Series{e.Cell()})
		last[e.Table] = max(last[e.Table], e.Voters)
	}
	for _, column := range printed {
		if column.Voters != 1 || column.Candidates != 3 {
			continue
		}
		var series sweep.Series
		for _, n := range further {
			if last[column.Table] < n && n <= most {
				e := paper.Entry{Table: column.Table, Voters: n, Candidates: 3, Model: column.Model}
				entries, series = append(entries, e), append(series, e.Cell())
			}
		}
		plan = append(plan, series)
	}
	return entries, plan
}
