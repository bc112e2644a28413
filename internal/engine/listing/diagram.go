package listing

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/table"
)

// A Bit is one bit of a cell, counted from the least significant, and its level in a diagram.
type Bit struct{ Cell, Place, Level int }

// Diagram returns the set of the states, given all their bits by ascending level.
func (l *List) Diagram(dd *bdd.Manager, bits []Bit) bdd.Node {
	width := l.planner.width
	var rows []uint64
	for i := range l.shards {
		rows = table.Append(rows, slices.Concat(l.shards[i].pages...)...)
	}
	var gather func(rows []uint64, bits []Bit) bdd.Node
	gather = func(rows []uint64, bits []Bit) bdd.Node {
		if len(rows) == 0 {
			return bdd.False
		}
		if len(bits) == 0 {
			return bdd.True
		}
		f, zeros := l.planner.fields[bits[0].Cell], 0
		for at := 0; at < len(rows); at += width {
			if rows[at+f.word]>>f.shift>>bits[0].Place&1 == 0 {
				for word := 0; word < width && zeros != at; word++ {
					rows[zeros+word], rows[at+word] = rows[at+word], rows[zeros+word]
				}
				zeros += width
			}
		}
		dd.Charge(len(rows) / 32)
		mark := dd.Mark()
		set := dd.Branch(bits[0].Level, gather(rows[:zeros], bits[1:]), gather(rows[zeros:], bits[1:]))
		dd.Release(mark, set)
		return set
	}
	return gather(rows, bits)
}
