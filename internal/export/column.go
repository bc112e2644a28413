package export

import (
	"fmt"
	"slices"
)

// A run is a stretch of a column whose numbers rise or fall evenly.
type run struct{ start, base, stride int }

// maxRise keeps the arithmetic of a run within 32 bits.
const maxRise = 1 << 30

func runs(column []int) []run {
	var all []run
	for start, end := 0, 0; start < len(column); start = end {
		r := run{start: start, base: column[start]}
		for end = start + 1; end < len(column); end++ {
			rise := column[end] - r.base
			if max(rise, -rise) > maxRise || end > start+1 && rise != r.stride*(end-start) {
				break
			}
			r.stride = rise / (end - start)
		}
		all = append(all, r)
	}
	return all
}

// lookUp writes column[index] as an expression, since Murphi has no tables and Spin only short ones.
// Nested selects give columns that repeat, or that hold each number several times in a row.
func (p *printer) lookUp(column []int, index string) string {
	p.widest = max(p.widest, len(column), -2*slices.Min(column), 2*slices.Max(column))
	if n := period(column); n < len(column) {
		return p.lookUp(column[:n], fmt.Sprintf("(%s %% %d)", index, n))
	}
	if n := stutter(column); n > 1 {
		var once []int
		for same := range slices.Chunk(column, n) {
			once = append(once, same[0])
		}
		return p.lookUp(once, fmt.Sprintf("(%s / %d)", index, n))
	}
	return p.search(runs(column), index)
}

// period returns the length of the shortest start of the column that gives all of it by repeating.
func period(column []int) int {
	border := make([]int, len(column)+1) // as in Knuth, Morris and Pratt
	for i, k := 1, 0; i < len(column); i++ {
		for k > 0 && column[i] != column[k] {
			k = border[k]
		}
		if column[i] == column[k] {
			k++
		}
		border[i+1] = k
	}
	return len(column) - border[len(column)]
}

// stutter returns the greatest n such that the column changes only at multiples of n.
func stutter(column []int) (n int) {
	for i := 1; i < len(column); i++ {
		for k := i; k != 0 && column[i] != column[i-1]; {
			n, k = k, n%k
		}
	}
	return n
}

// search writes a binary search for the run that holds the index.
func (p *printer) search(all []run, index string) string {
	if half := len(all) / 2; half > 0 {
		return fmt.Sprint(p.choice[0], index, " < ", all[half].start, p.choice[1], p.search(all[:half], index),
			p.choice[2], p.search(all[half:], index), p.choice[3])
	}
	r := all[0]
	if r.stride == 0 {
		return p.literal(r.base, false)
	}
	if r.start != 0 {
		index = fmt.Sprintf("(%s - %d)", index, r.start)
	}
	if r.stride != 1 {
		index = p.literal(r.stride, false) + " * " + index
	}
	if r.base == 0 {
		return index
	}
	return fmt.Sprintf("(%s + %s)", p.literal(r.base, false), index)
}
