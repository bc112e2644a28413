// Suite counts the states of every model in some folders with symabs and with Spin, checks the
// counts, and reports each ratio, their geometric mean and a cactus plot.
//
//	go run ./benchmarks/suite FOLDER...
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/spf13/pflag"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// A model is a file, with what was measured on it.
type model struct {
	path     string
	expected string         // the count that the file gives; may be empty
	results  []sweep.Result // by contestant
}

// A contestant is a tool, run by a sweep.
type contestant struct {
	name, tool string
	sweep      *sweep.Sweep
}

func main() {
	var s sweep.Sweep
	s.Flags(pflag.CommandLine, "benchmarks/out/suite", 2*time.Minute)
	before := pflag.String("before", "", "also measure this other `BINARY` of symabs")
	peers := pflag.StringSlice("peers", []string{"spin"}, "the `NAMES` of the other tools")
	sweep.MainWith(func(ctx context.Context, folders []string) error {
		models, err := find(folders)
		if err != nil {
			return err
		}
		contestants := []contestant{{sweep.Symabs, sweep.Symabs, &s}}
		for _, name := range *peers {
			contestants = append(contestants, contestant{name, name, &s})
		}
		if older := s; *before != "" {
			older.Binary = *before
			contestants = append(contestants, contestant{"before", sweep.Symabs, &older})
		}
		if err := measure(ctx, contestants, models); err != nil {
			return err
		}
		figures := table(contestants, models)
		text := figures.Markdown() + "\n" + summary(contestants, models)
		fmt.Print(text)
		return errors.Join(s.Save("suite", text, figures), cactus(filepath.Join(s.Out, "suite.png"), contestants, models), check(models))
	})
}

var expectation = regexp.MustCompile(`(?m)^//> count(?: --timeout \S+)? => (\d+)\s*$`)

// find reads the models in some folders.
func find(folders []string) (models []*model, err error) {
	paths, err := sweep.Models(folders)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		m := &model{path: path}
		if found := expectation.FindSubmatch(text); found != nil {
			m.expected = string(found[1])
		}
		models = append(models, m)
	}
	return models, err
}

// measure runs all tools on one model before the next, so that they meet the same noise.
func measure(ctx context.Context, contestants []contestant, models []*model) error {
	for _, c := range contestants {
		if err := errors.Join(sweep.Available(c.tool), c.sweep.Open(ctx)); err != nil {
			return err
		}
	}
	for _, m := range models {
		for _, c := range contestants {
			r, err := c.median(ctx, m.path)
			if err != nil {
				return err
			}
			m.results = append(m.results, r)
		}
	}
	return nil
}

// median runs symabs three times if it is quick, since a short run is the noisiest.
func (c contestant) median(ctx context.Context, path string) (sweep.Result, error) {
	const quick, runs = 3, 3
	var all []sweep.Result
	for len(all) < runs {
		r, err := c.sweep.Measure(ctx, sweep.Cell{Tool: c.tool, File: path})
		if err != nil || c.tool != sweep.Symabs || r.Status != sweep.Done || r.Seconds > quick && all == nil {
			return r, err
		}
		all = append(all, r)
	}
	slices.SortFunc(all, func(a, b sweep.Result) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return all[runs/2], sweep.Agree(all...)
}

// check returns an error for each tool that failed, and each count that differs from another.
func check(models []*model) error {
	var all []error
	for _, m := range models {
		all = append(all, sweep.Agree(m.results...))
		for _, r := range m.results {
			if r.Status == sweep.Failed {
				all = append(all, fmt.Errorf("%s failed: %s", r.Cell, r.Message))
			} else if r.States != "" && m.expected != "" && r.States != m.expected {
				all = append(all, fmt.Errorf("%s has %s states, but its file says %s", r.Cell, r.States, m.expected))
			}
		}
	}
	return errors.Join(all...)
}
