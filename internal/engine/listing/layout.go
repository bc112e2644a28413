package listing

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// A field is where a cell lies in a packed state, as its distance from the lower end of its range.
type field struct {
	word  int
	shift uint
	mask  uint64 // before the shift
	lo    int
}

// A layout packs states into rows of words. No cell lies across two words, and an input in none.
type layout struct {
	fields []field // by cell
	width  int
}

func newLayout(cells []ground.Cell) layout {
	l := layout{fields: make([]field, len(cells)), width: 1}
	var stored []int
	for cell, c := range cells {
		if l.fields[cell].lo = c.Lo; c.Role != ground.Input && c.Role != ground.Merged && c.Bits() > 0 {
			stored = append(stored, cell)
		}
	}
	slices.SortStableFunc(stored, func(a, b int) int { return cells[b].Bits() - cells[a].Bits() })
	used, word := []int{0}, 0
	for i, cell := range stored {
		bits := cells[cell].Bits()
		if i > 0 && bits < cells[stored[i-1]].Bits() { // it may fit in a gap that was passed over
			word = 0
		}
		for ; used[word]+bits > 64; word++ {
			if word+1 == len(used) {
				used = append(used, 0)
			}
		}
		l.fields[cell] = field{word, uint(used[word]), 1<<bits - 1, cells[cell].Lo}
		used[word] += bits
	}
	l.width = len(used)
	return l
}

func (l layout) pack(state []int) []uint64 {
	row := make([]uint64, l.width)
	for cell, f := range l.fields {
		row[f.word] |= uint64(state[cell]-f.lo) & f.mask << f.shift
	}
	return row
}

func (l layout) unpack(row []uint64) []int {
	state := make([]int, len(l.fields))
	for cell, f := range l.fields {
		state[cell] = f.lo + int(row[f.word]>>f.shift&f.mask)
	}
	return state
}

// A patch is some bits of one word, with their values.
type patch struct {
	word       int
	mask, bits uint64
}

// withPatch adds to some patches that a field has a value.
func withPatch(patches []patch, f field, value int) []patch {
	i := slices.IndexFunc(patches, func(p patch) bool { return p.word == f.word })
	if i < 0 {
		i, patches = len(patches), append(patches, patch{word: f.word})
	}
	patches[i].mask |= f.mask << f.shift
	patches[i].bits |= uint64(value-f.lo) << f.shift
	return patches
}
