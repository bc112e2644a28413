package listing

import (
	"math"
	"math/bits"
	"slices"

	"github.com/symabs/symabs/internal/table"
)

// The states are dealt out to shards by their hashes, so that the cores need no locks. Their number
// is fixed, so that states come in the same order on every machine.
const (
	shardBits = 2
	shards    = 1 << shardBits
)

// A place names a state: its number in a shard, above the number of that.
type place uint32

const nowhere place = math.MaxUint32

func (p place) shard() int { return int(p % shards) }
func (p place) index() int { return int(p / shards) }

func hash(row []uint64) uint32 {
	h := uint64(0x243F6A8885A308D3)
	for _, word := range row {
		hi, lo := bits.Mul64(h^word, 0x9E3779B97F4A7C15)
		h = hi ^ lo
	}
	return uint32(h * 0xD6E8FEB86659FD93 >> 32)
}

// A shard stores states in the order in which they were found.
type shard struct {
	width    int
	pageBits uint
	pages    [][]uint64 // of rows; only the first is ever moved
	parents  []place
	stuck    []bool   // of those whose steps were followed
	slots    []uint32 // by the top of the hash, with linear probing: the rest of the hash above the index plus one
	slotBits uint

	next, layerEnd int // the first whose steps are not followed, and the first of the next layer

	mine []uint32 // spare
	sink uint64   // keeps the loads that only warm the cache
	_    [64]byte // so that two cores do not write to one line
}

func newShard(width int) shard {
	const firstSlotBits = 8
	pageBits := max(bits.Len(uint(2*table.Large/8/width))-1, 4)
	return shard{width: width, pageBits: uint(pageBits), slots: make([]uint32, 1<<firstSlotBits), slotBits: firstSlotBits}
}

func (s *shard) len() int { return len(s.parents) }

func (s *shard) row(index int) []uint64 {
	return s.pages[index>>(s.pageBits&63)][index&(1<<(s.pageBits&63)-1)*s.width:][:s.width]
}

func (s *shard) bytes() int64 {
	words := 0
	if len(s.pages) > 0 {
		words = cap(s.pages[0]) + (len(s.pages)-1)*s.width<<s.pageBits
	}
	return 8*int64(words) + 4*int64(len(s.slots)+cap(s.parents)+cap(s.mine)) + int64(cap(s.stuck))
}

// group is how many states are looked up together. The tables are far larger than the cache, so
// their memory is first loaded by loops that do not wait for it.
const group = 256

// home returns the first slot where a state may be, and the bits of its hash that the slot holds.
func (s *shard) home(h uint32) (slot, tag uint32) {
	return h >> ((32 - s.slotBits) & 31), h << (s.slotBits & 31)
}

// reserve makes room in the table for more states.
func (s *shard) reserve(more int) {
	size := len(s.slots)
	for ; 16*(s.len()+more) > 13*size; size *= 2 {
		s.slotBits++
	}
	if size == len(s.slots) {
		return
	}
	table.Free(s.slots)
	s.slots = table.New[uint32](size)
	var homes, tags [group]uint32
	for first := 0; first < s.len(); first += group {
		n, sink := min(group, s.len()-first), uint32(0)
		for i := range n {
			homes[i], tags[i] = s.home(hash(s.row(first + i)))
		}
		for _, at := range homes[:n] {
			sink += s.slots[at]
		}
		s.sink += uint64(sink)
		for i, at := range homes[:n] {
			for s.slots[at] != 0 {
				at = (at + 1) & uint32(size-1)
			}
			s.slots[at] = tags[i] | uint32(first+i+1)
		}
	}
}

// absorb adds those of an expander's successors that are this shard's, and new.
func (s *shard) absorb(x *expander, own uint32) {
	s.mine = slices.Grow(s.mine[:0], len(x.hashes)+1)[:len(x.hashes)+1]
	mine, n := s.mine, 0
	for i, h := range x.hashes {
		mine[n] = uint32(i)
		n += number(h%shards == own)
	}
	var alike [group]uint32
	for some := range slices.Chunk(mine[:n], group) {
		s.reserve(len(some))
		found, sink := 0, uint64(0)
		for k, i := range some {
			at, _ := s.home(x.hashes[i])
			alike[k] = s.slots[at]
		}
		for k, i := range some {
			_, tag := s.home(x.hashes[i])
			index := alike[k] ^ tag - 1
			alike[found] = index
			found += number(index < uint32(s.len()))
		}
		for _, index := range alike[:found] {
			row := s.row(int(index))
			sink += row[0] + row[len(row)-1]
		}
		s.sink += sink
		for _, i := range some {
			s.add(x.successors[int(i)*s.width:][:s.width], x.hashes[i], x.parents[i])
		}
	}
}

// add adds a state unless it is there. The table must have room.
func (s *shard) add(row []uint64, h uint32, parent place) {
	at, tag := s.home(h)
	for mask := uint32(len(s.slots) - 1); s.slots[at] != 0; at = (at + 1) & mask {
		if index := s.slots[at] ^ tag; index <= mask && slices.Equal(s.row(int(index-1)), row) {
			return
		}
	}
	page := s.len() >> (s.pageBits & 63)
	if page == len(s.pages) {
		s.pages = append(s.pages, table.New[uint64](min(page, 1) * s.width << s.pageBits)[:0])
	}
	if len(s.pages[page]) == cap(s.pages[page]) {
		s.pages[page] = table.Grow(s.pages[page], s.width)
	}
	if len(s.parents) == cap(s.parents) {
		s.parents = table.Grow(s.parents, 1)
	}
	s.pages[page], s.parents = append(s.pages[page], row...), append(s.parents, parent)
	s.slots[at] = tag | uint32(s.len())
}
