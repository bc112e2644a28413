package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/paper"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

func postal(tool string, voters int, property string) sweep.Cell {
	return sweep.Cell{Tool: tool, Family: "postal", Size: voters, Property: property}
}

// headline is the cell on which the peers are measured.
func (b *bench) headline(tool string) sweep.Result {
	return b.median(postal(tool, b.size(5, 3), "bstuff"))
}

func (b *bench) faster(row, work string, ours, theirs sweep.Result, factor float64) {
	ratio, result := speedUp(ours, theirs, factor)
	if !b.agree(ours, theirs) {
		result = missed
	}
	b.add(row, work, fmt.Sprintf("%s; %s %s", seconds(ours), theirs.Tool, seconds(theirs)), ratio, fmt.Sprintf("at least %g", factor), result)
}

func (b *bench) peers() {
	ours := b.headline(sweep.Symabs)
	for _, tool := range []string{"spin", "rumur"} {
		b.faster("peers", fmt.Sprintf("`bstuff`, %d voters", ours.Size), ours, b.headline(tool), 100)
	}
}

func (b *bench) rudd() {
	n := b.size(15, 4)
	b.faster("rudd", fmt.Sprintf("`count`, %d voters", n), b.median(postal(sweep.Symabs, n, "")), b.median(postal(sweep.Rudd, n, "")), 15)
}

func (b *bench) scale() {
	const megabytes, longest = 1500, 60
	defer func(limit int) { b.MaxMB = limit }(b.MaxMB)
	b.MaxMB = megabytes
	concrete, abstract := postal(sweep.Symabs, b.size(30, 5), "bstuff"), postal(sweep.Symabs, b.size(200, 10), "bstuff")
	abstract.Abstract = "A1,A2"
	for i, c := range []sweep.Cell{concrete, abstract} {
		r := b.median(c)
		b.add("scale", fmt.Sprintf("`bstuff`, %d voters, %s", c.Size, []string{"concrete", "abstract"}[i]), cost(r), "",
			fmt.Sprintf("proved in %d MB and %d s", megabytes, longest),
			metIf(r.Verdict == "true" && r.Seconds <= longest && r.PeakBytes <= megabytes*1e6))
	}
}

func (b *bench) crowd() {
	const megabytes, longest = 1500, 10
	defer func(limit int) { b.MaxMB = limit }(b.MaxMB)
	b.MaxMB = megabytes
	c := postal(sweep.Symabs, b.size(1000, 20), "bstuff")
	for _, c.Abstract = range []string{"auto", "A1,A2"} {
		r := b.median(c)
		b.add("crowd", fmt.Sprintf("`bstuff`, %d voters, `--abstract=%s`", c.Size, c.Abstract), cost(r), "",
			fmt.Sprintf("proved in %d MB and %d s", megabytes, longest),
			metIf(r.Verdict == "true" && r.Seconds <= longest && r.PeakBytes <= megabytes*1e6))
	}
}

func (b *bench) puzzles() {
	for _, p := range catalog.Puzzles {
		size, path := b.size(p.Sizes[1], p.Sizes[0]), filepath.Join(b.Out, p.Name+".mas")
		text, err := p.Text(size, 0)
		if err = cmp.Or(err, os.WriteFile(path, []byte(text), 0o644)); err != nil {
			b.problems = append(b.problems, err)
			return
		}
		r, err := b.Check(b.ctx, path)
		if err != nil || r.Status == sweep.Failed || r.Status == sweep.Done && r.Verdict != p.Verdicts {
			b.problems = append(b.problems, cmp.Or(err, fmt.Errorf("%s says %s, not %s %s", p.Name, r.Verdict, p.Verdicts, r.Message)))
		}
		b.add("puzzles", fmt.Sprintf("%s, size %d, all properties", p.Name, size), cost(r), "", fmt.Sprintf("%g s", p.Seconds),
			metIf(r.Verdict == p.Verdicts && r.Seconds <= p.Seconds))
	}
}

func (b *bench) tables() {
	entries, err := paper.Read(paper.File, b.size(math.MaxInt, 1))
	if err != nil {
		b.problems = append(b.problems, err)
		return
	}
	all := func(how string, solve func(paper.Entry) (sweep.Result, error)) {
		total := sweep.Result{Status: sweep.Done}
		for _, e := range entries {
			r, err := solve(e)
			total.Seconds += r.Seconds + r.CountSeconds
			if err = errors.Join(err, e.Check(r)); err != nil || r.Status != sweep.Done {
				total.Status, b.problems = sweep.Failed, append(b.problems, err)
			}
		}
		b.faster("tables", fmt.Sprintf("%d cells of the paper, checked and counted, %s", len(entries), how), total, b.headline("rumur"), 1)
	}
	all("in one process", func(e paper.Entry) (sweep.Result, error) { return e.Solve(b.ctx) })
	all("a process for each", func(e paper.Entry) (sweep.Result, error) { return b.keep(b.once(e.Cell())), nil })
}

func (b *bench) shuffled() {
	for _, f := range b.families {
		c := sweep.Cell{Tool: sweep.Symabs, Family: f.Name, Size: b.size(f.Typical, f.Sizes[0]), Property: f.Invariant}
		plain, agreed := b.median(c), true
		worst := sweep.Result{Status: sweep.Done}
		for c.Seed = 1; c.Seed <= b.seeds && worst.Status == sweep.Done; c.Seed++ {
			r := b.median(c)
			agreed = b.agree(plain, r) && agreed
			if r.Status != sweep.Done || r.Seconds > worst.Seconds {
				worst = r
			}
		}
		ratio, result := slowDown(plain, worst, 2)
		b.add("shuffle", fmt.Sprintf("%s, size %d", f.Name, c.Size),
			fmt.Sprintf("%s; seed %d %s", seconds(plain), worst.Seed, seconds(worst)), ratio, "at most 2", metIf(result == met && agreed))
	}
}

func (b *bench) rings() {
	const factor = 20
	for _, f := range b.families {
		if !f.Ring {
			continue
		}
		c := sweep.Cell{Tool: sweep.Symabs, Family: f.Name, Size: b.size(f.Sizes[len(f.Sizes)-1]/10, 2), Property: f.Invariant}
		few := b.median(c)
		c.Size *= 10
		many := b.median(c)
		ratio, result := slowDown(few, many, factor)
		if ratio != "" && few.PeakBytes > 0 {
			memory := float64(many.PeakBytes) / float64(few.PeakBytes)
			ratio, result = fmt.Sprintf("time %s, memory %s", ratio, sweep.Figure(memory)), metIf(result == met && memory <= factor)
		}
		b.add("rings", fmt.Sprintf("%s, size %d to %d", f.Name, few.Size, many.Size), cost(few)+"; "+cost(many), ratio,
			fmt.Sprintf("at most %d", factor), result)
	}
}
