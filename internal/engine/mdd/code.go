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

// byCode holds what was learnt for some codes. Of a cell with many values, a relation may meet few.
type byCode[T comparable] struct {
	dense  []T
	sparse map[uint32]T
	count  uint32
}

// get returns the zero value for a code that was not put.
func (b *byCode[T]) get(code uint32) (none T) {
	if int(code) < len(b.dense) && b.dense[code] != none {
		return b.dense[code]
	}
	return b.sparse[code]
}

func (b *byCode[T]) put(code uint32, x T) T {
	const few, spread = 64, 8
	if b.count++; code >= few+spread*b.count {
		if b.sparse == nil {
			b.sparse = map[uint32]T{}
		}
		b.sparse[code] = x
		return x
	}
	b.dense = append(b.dense, make([]T, max(int(code)+1-len(b.dense), 0))...)
	b.dense[code] = x
	return x
}
