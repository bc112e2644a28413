// Peers runs symabs, its rudd back end, Spin, Rumur and NuSMV on the same models, checks that
// their answers agree, and reports time and memory as tables and a plot.
//
//	go run ./benchmarks/peers
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

var allTools = []string{sweep.Symabs, sweep.Rudd, "spin", "rumur", "nusmv"}

// A comparison is a grid of families, sizes and tools.
type comparison struct {
	families []catalog.Family
	tools    []string
	results  map[sweep.Cell]sweep.Result
}

func cell(f catalog.Family, size int, tool string) sweep.Cell {
	return sweep.Cell{Tool: tool, Family: f.Name, Size: size, Property: f.Invariant}
}

func (c *comparison) plan() []sweep.Series {
	var plan []sweep.Series
	for _, f := range c.families {
		for _, tool := range c.tools {
			var series sweep.Series
			for _, size := range f.Sizes {
				series = append(series, cell(f, size, tool))
			}
			plan = append(plan, series)
		}
	}
	return plan
}

// row returns the results that there are for one model.
func (c *comparison) row(f catalog.Family, size int) []sweep.Result {
	var row []sweep.Result
	for _, tool := range c.tools {
		if r, ok := c.results[cell(f, size, tool)]; ok {
			row = append(row, r)
		}
	}
	return row
}

// chooseTools keeps the tools that can run here. One that was asked for by name must.
func (c *comparison) chooseTools(named, mustRun bool) error {
	var usable []string
	for _, tool := range c.tools {
		err := sweep.Available(tool)
		switch {
		case err == nil || !mustRun && slices.Contains(allTools, tool):
			usable = append(usable, tool)
		case named:
			return err
		default:
			fmt.Fprintf(os.Stderr, "leaving out %s: %v\n", tool, err)
		}
	}
	c.tools = usable
	return nil
}

func main() {
	var s sweep.Sweep
	var mode sweep.Mode
	var c comparison
	s.Flags(pflag.CommandLine, "benchmarks/out/peers", time.Minute)
	mode.Flags(pflag.CommandLine)
	names := pflag.StringSlice("families", catalog.Names(), "the `NAMES` of the models")
	pflag.StringSliceVar(&c.tools, "tools", allTools, "the `NAMES` of the tools")
	sizes := pflag.IntSlice("sizes", nil, "run these `SIZES`, not each family's own")
	steps := pflag.Int("steps", 0, "run only so many of the smallest sizes (default: all)")
	sweep.Main(func(ctx context.Context) (err error) {
		if c.families, err = catalog.Find(*names...); err != nil {
			return err
		}
		if err := c.chooseTools(pflag.CommandLine.Changed("tools"), !mode.Report); err != nil {
			return err
		}
		for i := range c.families {
			f := &c.families[i]
			if len(*sizes) > 0 {
				f.Sizes = slices.Compact(slices.Sorted(slices.Values(*sizes)))
			}
			if *steps > 0 {
				f.Sizes = f.Sizes[:min(*steps, len(f.Sizes))]
			}
		}
		plan := c.plan()
		if c.results, err = s.Run(ctx, plan, mode); err != nil || mode.Jobs {
			return err
		}
		c.dropUnmeasured()
		disagreement := c.disagreement()
		text := c.markdown(disagreement)
		fmt.Print(text)
		return errors.Join(s.Save("peers", text, c.figures()), c.plot(filepath.Join(s.Out, "peers.png")), disagreement, sweep.Failures(plan, c.results))
	})
}
