package order

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// wideBits is the width from which a cell is costly to remember whole.
const wideBits = 4

// weave groups the cells that have bits into words. To copy, add or compare cells that lie one after
// the other, a diagram remembers every bit of one; if they are interleaved, it remembers about a bit
// for each cell. So wide cells that meet in arithmetic make a word, unless they are too many.
func weave(p *ground.Program) [][]int {
	classes, members := wideClasses(p), make([][]int, len(p.Cells))
	for _, w := range p.Merges { // α relates the two, so they must not drift apart
		if cells := p.Terms.Support(w.Value); len(cells) == 1 && p.Cells[cells[0]].Bits() < wideBits {
			classes.join(cells[0], w.Cell)
		}
	}
	for cell, c := range p.Cells {
		if c.Bits() > 0 {
			members[classes.find(cell)] = append(members[classes.find(cell)], cell)
		}
	}
	var words [][]int
	for _, class := range members {
		stored, bits := 0, 0
		for _, cell := range class {
			if bits += p.Cells[cell].Bits(); p.Cells[cell].Role != ground.Input && (p.Cells[cell].Role != ground.Merged || p.Cells[cell].Bits() >= wideBits) {
				stored++
			}
		}
		size := 1
		counts := slices.ContainsFunc(class, func(cell int) bool { return p.Cells[cell].Role == ground.Counter })
		if counts || len(class) > 0 && stored <= mostWoven(bits/len(class)) { // counters have no range to keep to
			size = len(class)
		}
		words = slices.AppendSeq(words, slices.Chunk(class, size))
	}
	slices.SortFunc(words, func(v, w []int) int { return v[0] - w[0] })
	return words
}

// mostWoven returns how many cells of a width are worth interleaving. Each doubles the diagram that
// says that all are in range, so with many the cure is worse than the ill.
func mostWoven(bits int) int { return min(bits, bits/2+3) }

// wideClasses joins the wide cells that flow into each other or are compared.
func wideClasses(p *ground.Program) partition {
	const none, unknown = -1, -2
	classes := partition(upTo(len(p.Cells)))
	wide := func(cell int) int {
		if c := p.Cells[cell]; c.Bits() < wideBits || c.Role == ground.Location {
			return none
		}
		return cell
	}
	join := func(a, b int) int {
		if a != none && b != none {
			classes.join(a, b)
		}
		return max(a, b)
	}

	// carries returns one of the wide cells whose digits are in the value of a term.
	var carries func(t *term.Term) int
	carried := slices.Repeat([]int{unknown}, p.Terms.Len())
	carries = func(t *term.Term) int {
		if t.Op == term.Cell {
			return wide(t.Value)
		}
		if carried[t.ID] == unknown {
			cell := none
			for _, a := range t.Args {
				cell = join(cell, carries(a))
			}
			if carried[t.ID] = cell; t.Hi-t.Lo <= 1 {
				carried[t.ID] = none
			}
		}
		return carried[t.ID]
	}

	carries(p.Initial)
	counter := none
	for cell, c := range p.Cells { // they add up to the number of agents
		if c.Role == ground.Counter {
			counter = join(counter, cell)
		}
	}
	for _, s := range slices.Concat(p.Steps, p.Leaps) {
		carries(s.Enabled)
		for _, w := range s.Writes {
			join(wide(w.Cell), carries(w.Value))
		}
	}
	for _, w := range p.Merges {
		join(wide(w.Cell), carries(w.Value))
	}
	for _, v := range p.Values {
		carries(v.Term)
	}
	return classes
}
