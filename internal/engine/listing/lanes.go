package listing

import (
	"unsafe"

	"github.com/symabs/symabs/internal/engine/term"
)

// lanes is the most states in a batch.
const lanes = 1024

// A register is a number for each state of a selection, in lanes of 8, 16, 32 or 64 bits.
type register []uint64

// A format tells how the words of a register are cut into lanes.
type format struct {
	bits uint
	ones uint64 // 1 in every lane
	laneAccess
}

// formatFor returns the narrowest format that holds so many bits, and one more for comparisons.
func formatFor(bits int) format {
	switch {
	case bits < 8:
		return format{8, 0x0101010101010101, lanesOf[uint8]{}}
	case bits < 16:
		return format{16, 0x0001000100010001, lanesOf[uint16]{}}
	case bits < 32:
		return format{32, 0x0000000100000001, lanesOf[uint32]{}}
	}
	return format{64, 1, lanesOf[uint64]{}}
}

// words returns the length of a register with so many lanes.
func (f *format) words(n int) int { return (n*int(f.bits) + 63) / 64 }

// laneAccess is what has to be done lane by lane.
type laneAccess interface {
	// gather loads a window of every width-th word. Lanes that are left over get copies of the first.
	gather(to register, words []uint64, width int, shift uint, on selection)
	// scatter stores into the masked bits of every width-th word.
	scatter(words []uint64, width int, s store, from register)
	// pick selects the states whose lanes have a value.
	pick(from register, value int, on, into selection) selection
	spread(to []uint16, from register)
	each(t *term.Term, to, x, y register)
}

type lanesOf[T uint8 | uint16 | uint32 | uint64] struct{}

func (lanesOf[T]) view(r register) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&r[0])), len(r)*8/int(unsafe.Sizeof(T(0))))
}

func (l lanesOf[T]) gather(to register, words []uint64, width int, shift uint, on selection) {
	all := l.view(to)
	used := all[:len(on)]
	for i, lane := range on {
		used[i] = T(words[int(lane)*width] >> (shift & 63))
	}
	for i := len(on); i < len(all); i++ {
		all[i] = all[0]
	}
}

func (l lanesOf[T]) scatter(words []uint64, width int, s store, from register) {
	values := l.view(from)
	for at, i := s.word, 0; at < len(words); at, i = at+width, i+1 {
		words[at] = words[at]&^s.mask | uint64(values[i])<<(s.shift&63)
	}
}

func (l lanesOf[T]) pick(from register, value int, on, into selection) selection {
	n := 0
	for i, v := range l.view(from)[:len(on)] {
		into[n] = on[i]
		n += number(int(v) == value)
	}
	return into[:n]
}

func (l lanesOf[T]) spread(to []uint16, from register) {
	for i, v := range l.view(from)[:len(to)] {
		to[i] = uint16(v)
	}
}

func (l lanesOf[T]) each(t *term.Term, to, x, y register) {
	results, ys := l.view(to), l.view(y)
	for i, v := range l.view(x) {
		a, b := int(v)+t.Args[0].Lo, int(ys[i])+t.Args[1].Lo
		switch t.Op {
		case term.Mul:
			a *= b
		case term.Quo:
			a /= b
		case term.Rem:
			a %= b
		case term.BitAnd, term.And:
			a &= b
		case term.BitOr, term.Or:
			a |= b
		default:
			a ^= b
		}
		results[i] = T(a - t.Lo)
	}
}
