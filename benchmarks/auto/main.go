// Auto checks every model in some folders with and without --abstract=auto, compares the verdicts,
// and reports each ratio. A model is asked the queries of the .q file beside it, or else its own.
//
//	go run ./benchmarks/auto FOLDER...
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// A found abstraction may take so many times as long as the concrete model, plus some seconds; or so
// many times as long as an expert's.
const slowDown, slack, ofExpert = 1.5, 0.05, 3

type bench struct {
	sweep.Sweep
	formulas, experts map[string]string // by the name of a model's file
	table             sweep.Table
	problems          []error
}

func main() {
	b := &bench{table: sweep.Table{{"model", "against", "s", "MB", "auto, s", "MB", "ratio", "target"}}}
	b.Flags(pflag.CommandLine, "benchmarks/out/auto", 20*time.Second)
	asks := pflag.StringArray("ask", nil, "ask a model this in place of its queries: `FILE=FORMULA`")
	pflag.StringToStringVar(&b.experts, "expert", nil, "compare with an abstraction made by hand, in the same folder: `FILE=OTHER`")
	sweep.MainWith(func(ctx context.Context, folders []string) error {
		b.formulas = map[string]string{}
		for _, ask := range *asks {
			file, formula, _ := strings.Cut(ask, "=")
			b.formulas[file] = formula
		}
		paths, err := sweep.Models(folders)
		if err = cmp.Or(err, b.Open(ctx)); err != nil {
			return err
		}
		for _, path := range paths {
			if err := b.compare(ctx, path); err != nil {
				return err
			}
		}
		fmt.Print(b.table.Markdown())
		return errors.Join(append(b.problems, b.Save("auto", b.table.Markdown(), b.table))...)
	})
}

// question returns the arguments that check a model.
func (b *bench) question(path string) []string {
	if formula, ok := b.formulas[filepath.Base(path)]; ok {
		return []string{path, "-f", formula, "-p", "f1"}
	}
	queries := strings.TrimSuffix(path, filepath.Ext(path)) + ".q"
	if _, err := os.Stat(queries); err == nil {
		return []string{path, queries}
	}
	return []string{path}
}

func (b *bench) compare(ctx context.Context, path string) error {
	name, against, other := filepath.Base(path), "concrete", path
	expert, byHand := b.experts[name]
	if byHand {
		against, other = expert, filepath.Join(filepath.Dir(path), expert)
	}
	theirs, ours, err := b.medians(ctx, b.question(other), append(b.question(path), "--abstract=auto"))
	if err != nil || theirs.Status == sweep.Failed && ours.Status == sweep.Failed { // refused, or nothing is asked
		return err
	}
	if ours.Status == sweep.Failed || ours.Status == sweep.Done && theirs.Status == sweep.Done && ours.Verdict != theirs.Verdict {
		b.problems = append(b.problems, fmt.Errorf("%s: auto says %s, against %s %s", name, ours.Verdict, theirs.Verdict, ours.Message))
	}
	allowed, target := slowDown*theirs.Seconds+slack, "**missed**"
	if byHand {
		allowed = ofExpert * theirs.Seconds
	}
	if ours.Seconds <= allowed && (ours.Status == sweep.Done || theirs.Status != sweep.Done) {
		target = "met"
	}
	b.table = append(b.table, []string{name, against, theirs.Time(), theirs.Memory(), ours.Time(), ours.Memory(), sweep.Figure(ours.Seconds / theirs.Seconds), target})
	return nil
}

// medians runs two checks in turn, three times if they are quick.
func (b *bench) medians(ctx context.Context, first, second []string) (_, _ sweep.Result, err error) {
	const quick, runs = 3, 3
	var results [2][]sweep.Result
	for len(results[0]) == 0 || len(results[0]) < runs && results[0][0].Seconds+results[1][0].Seconds < 2*quick {
		for i, args := range [][]string{first, second} {
			r, err := b.Check(ctx, args...)
			if err != nil {
				return r, r, err
			}
			results[i] = append(results[i], r)
		}
	}
	for _, all := range results {
		slices.SortFunc(all, func(r, s sweep.Result) int { return cmp.Compare(r.Seconds, s.Seconds) })
	}
	return results[0][len(results[0])/2], results[1][len(results[1])/2], nil
}
