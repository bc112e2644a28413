package blast

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// tableBits bounds the cells of which any function can be an addend.
const tableBits = 6

// A Tally is a comparison of a long sum with zero, taken apart so that it can be decided within a
// set of states without ever being built alone.
type Tally struct {
	addends []bdd.Addend
	rest    int
	exactly bool
}

// Tally takes a comparison apart if each operand of its sum is a cell or depends on one small cell.
func (e *Encoding) Tally(c *term.Term) *Tally {
	if c.Op != term.Zero && c.Op != term.AtMost || c.Args[0].Op != term.Sum {
		return nil
	}
	sum := c.Args[0]
	t := &Tally{rest: sum.Value, exactly: c.Op == term.Zero}
	var eval term.Evaluator
	state := make([]int, len(e.program.Cells))
	for i, a := range sum.Args {
		cells := e.program.Terms.Support(a)
		if len(cells) != 1 || e.program.Cells[cells[0]].Role == ground.Input || e.program.Terms.ReadsDeadlock(a) {
			return nil
		}
		cell, weight, levels := e.program.Cells[cells[0]], sum.Weights[i], e.Levels(cells, Before)
		if a.Op == term.Cell {
			t.rest += weight * cell.Lo
			for place, bit := range e.bits[cells[0]] {
				t.addends = append(t.addends, bdd.Addend{Levels: []int{2 * bit}, Values: []int{0, weight << place}})
			}
			continue
		}
		if len(levels) > tableBits || levels[len(levels)-1]-levels[0] != 2*(len(levels)-1) {
			return nil
		}
		addend := bdd.Addend{Levels: levels}
		for code := range 1 << len(levels) {
			state[cells[0]] = min(cell.Lo+code, cell.Hi)
			eval.At(state)
			addend.Values = append(addend.Values, weight*eval.Value(a))
		}
		t.addends = append(t.addends, addend)
	}
	if !t.arrange() {
		return nil
	}
	return t
}

// arrange sorts the addends and joins those of the same levels. It fails if others overlap.
func (t *Tally) arrange() bool {
	slices.SortStableFunc(t.addends, func(a, b bdd.Addend) int { return a.Levels[0] - b.Levels[0] })
	joined := t.addends[:1]
	for _, a := range t.addends[1:] {
		switch last := joined[len(joined)-1]; {
		case slices.Equal(last.Levels, a.Levels):
			for code, value := range a.Values {
				last.Values[code] += value
			}
		case a.Levels[0] <= last.Levels[len(last.Levels)-1]:
			return false
		default:
			joined = append(joined, a)
		}
	}
	t.addends = joined
	return true
}

// Holding returns the states of a set in which the comparison holds.
func (e *Encoding) Holding(t *Tally, set bdd.Node) bdd.Node {
	set = e.BDD.AtMost(set, t.addends, -t.rest)
	if t.exactly {
		set = e.BDD.Diff(set, e.BDD.AtMost(set, t.addends, -t.rest-1))
	}
	return set
}
