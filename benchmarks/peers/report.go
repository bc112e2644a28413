package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// dropUnmeasured leaves out the tools and families that have no result at all.
func (c *comparison) dropUnmeasured() {
	tools, families := map[string]bool{}, map[string]bool{}
	for cell := range c.results {
		tools[cell.Tool], families[cell.Family] = true, true
	}
	c.tools = slices.DeleteFunc(c.tools, func(tool string) bool { return !tools[tool] })
	c.families = slices.DeleteFunc(c.families, func(f catalog.Family) bool { return !families[f.Name] })
}

func (c *comparison) disagreement() error {
	var all []error
	for _, f := range c.families {
		for _, size := range f.Sizes {
			all = append(all, sweep.Agree(c.row(f, size)...))
		}
	}
	return errors.Join(all...)
}

func (c *comparison) markdown(disagreement error) string {
	var b strings.Builder
	fmt.Fprintf(&b, "# symabs and its peers\n\n%s Each entry has the seconds and peak megabytes of one whole process that checks "+
		"the family's invariant. In brackets are the seconds that a peer needed before that to compile the model.\n\n", sweep.Conditions(c.results))
	if disagreement == nil {
		b.WriteString("Wherever two tools finished, they agree on the verdict and the number of states.\n")
	} else {
		fmt.Fprintf(&b, "**The tools disagree.**\n\n```\n%v\n```\n", disagreement)
	}
	for _, f := range c.families {
		table := sweep.Table{append([]string{"size", "states", "verdict"}, c.tools...)}
		for _, size := range f.Sizes {
			results := c.row(f, size)
			if results == nil {
				continue
			}
			row := make([]string, len(table[0]))
			for _, r := range results {
				row[0], row[1], row[2] = strconv.Itoa(size), cmp.Or(row[1], sweep.Short(r.States)), cmp.Or(row[2], r.Verdict)
				row[3+slices.Index(c.tools, r.Tool)] = entry(r)
			}
			table = append(table, row)
		}
		fmt.Fprintf(&b, "\n## %s: `%s`\n\n%s", f.Name, f.Invariant, table.Markdown())
	}
	b.WriteString("\n![Seconds against size for each family](peers.png)\n")
	return b.String()
}

func entry(r sweep.Result) string {
	if r.Status != sweep.Done {
		return r.Time()
	}
	text := fmt.Sprintf("%s s, %s MB", r.Time(), r.Memory())
	if r.CompileSeconds >= 0.05 {
		text += fmt.Sprintf(" (%.1f)", r.CompileSeconds)
	}
	return text
}

func (c *comparison) figures() sweep.Table {
	table := sweep.Table{{"family", "size", "tool", "status", "verdict", "states", "seconds", "compile_seconds", "peak_bytes", "command"}}
	for _, f := range c.families {
		for _, size := range f.Sizes {
			for _, r := range c.row(f, size) {
				table = append(table, []string{
					f.Name, strconv.Itoa(size), r.Tool, string(r.Status), r.Verdict, r.States,
					fmt.Sprintf("%.4f", r.Seconds), fmt.Sprintf("%.4f", r.CompileSeconds), strconv.FormatInt(r.PeakBytes, 10), r.Command,
				})
			}
		}
	}
	return table
}
