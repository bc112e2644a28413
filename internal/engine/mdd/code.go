package mdd

// A dictionary numbers values as they turn up.
type dictionary struct {
	values []int
	codes  map[int]uint32
}

func (d *dictionary) code(value int) uint32 {
	code, ok := d.codes[value]
	if !ok {
		if d.codes == nil {
			d.codes = map[int]uint32{}
		}
		code = uint32(len(d.values))
		d.values, d.codes[value] = append(d.values, value), code
	}
	return code
}

// byCode holds what was learnt for some codes. Of a cell with many values, a relation meets few.
type byCode[T any] struct {
	first []T
	rest  map[uint32]T
}

const firstCodes = 64

func (b *byCode[T]) get(code uint32) T {
	if int(code) < len(b.first) {
		return b.first[code]
	}
	return b.rest[code]
}

func (b *byCode[T]) put(code uint32, x T) T {
	if code < firstCodes {
		b.first = append(b.first, make([]T, max(int(code)+1-len(b.first), 0))...)
		b.first[code] = x
		return x
	}
	if b.rest == nil {
		b.rest = map[uint32]T{}
	}
	b.rest[code] = x
	return x
}
