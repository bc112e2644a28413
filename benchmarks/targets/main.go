// Targets measures each of the project's speed targets, both sides of every ratio in one run, and
// prints which are met. It never reuses an earlier result.
//
//	go run ./benchmarks/targets --rows rudd,rings
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// quick is the time below which a run is repeated, because noise could decide its ratio.
const quick = 3.0

// A bench measures cells, each once in a run, and collects the rows of the table.
type bench struct {
	sweep.Sweep
	ctx      context.Context
	repeat   int
	seeds    uint64
	small    bool
	families []catalog.Family

	results  map[sweep.Cell]sweep.Result
	table    sweep.Table
	problems []error
}

var rows = []struct {
	name    string
	measure func(*bench)
}{
	{"peers", (*bench).peers}, {"rudd", (*bench).rudd}, {"scale", (*bench).scale}, {"crowd", (*bench).crowd}, {"puzzles", (*bench).puzzles},
	{"tables", (*bench).tables}, {"shuffle", (*bench).shuffled}, {"rings", (*bench).rings},
}

func main() {
	b := &bench{results: map[sweep.Cell]sweep.Result{}, table: sweep.Table{{"row", "work", "measured", "ratio", "target", "result"}}}
	var known []string
	for _, row := range rows {
		known = append(known, row.name)
	}
	b.Flags(pflag.CommandLine, "benchmarks/out/targets", 2*time.Minute)
	chosen := pflag.StringSlice("rows", known, "the `NAMES` of the rows to measure")
	names := pflag.StringSlice("families", catalog.Names(), "the `NAMES` of the models for the rows shuffle and rings")
	pflag.IntVar(&b.repeat, "repeat", 3, "take the median of so many runs where one takes under 3 s")
	pflag.Uint64Var(&b.seeds, "seeds", 3, "the number of shuffles of each family; the slowest counts")
	pflag.BoolVar(&b.small, "small", false, "use tiny sizes, to try the command; nothing is judged")
	sweep.Main(func(ctx context.Context) (err error) {
		for _, name := range *chosen {
			if !slices.Contains(known, name) {
				return fmt.Errorf("no row %q; there are %s", name, strings.Join(known, ", "))
			}
		}
		if b.repeat < 1 || b.seeds < 1 {
			return errors.New("--repeat and --seeds must be at least 1")
		}
		if b.families, err = catalog.Find(*names...); err != nil {
			return err
		}
		if err := b.Open(ctx); err != nil {
			return err
		}
		b.ctx = ctx
		for _, row := range rows {
			if slices.Contains(*chosen, row.name) {
				row.measure(b)
			}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		text := fmt.Sprintf("%s\n%s\n", b.table.Markdown(), sweep.Conditions(b.results))
		fmt.Print(text)
		return errors.Join(append(b.problems, b.Save("targets", text, b.table))...)
	})
}

// size returns the size to measure at.
func (b *bench) size(full, small int) int {
	if b.small {
		return small
	}
	return full
}

// once measures a cell. A tool that is not installed gives a result with no status.
func (b *bench) once(c sweep.Cell) sweep.Result {
	if sweep.Available(c.Tool) != nil || b.ctx.Err() != nil {
		return sweep.Result{Cell: c}
	}
	r, err := b.Measure(b.ctx, c)
	if err != nil {
		r.Status, r.Message = sweep.Failed, err.Error()
	}
	if r.Status == sweep.Failed {
		b.problems = append(b.problems, fmt.Errorf("%s failed: %s", c, r.Message))
	}
	return r
}

// median measures a cell, several times if it is quick.
func (b *bench) median(c sweep.Cell) sweep.Result {
	if r, ok := b.results[c]; ok {
		return r
	}
	runs := []sweep.Result{b.once(c)}
	for len(runs) < b.repeat && runs[0].Status == sweep.Done && runs[0].Seconds+runs[0].CompileSeconds < quick {
		runs = append(runs, b.once(c))
	}
	slices.SortFunc(runs, func(x, y sweep.Result) int { return cmp.Compare(x.Seconds, y.Seconds) })
	return b.keep(runs[len(runs)/2])
}

func (b *bench) keep(r sweep.Result) sweep.Result {
	if r.Status != "" {
		b.results[r.Cell] = r
		b.problems = append(b.problems, b.Store(r))
	}
	return r
}
