package bdd

import (
	"runtime/debug"

	"github.com/symabs/symabs/internal/table"
)

// A table of this size is worth handing back to the system at once.
const largeTable = 4 << 20

func (k *kernel) bytes() int64 {
	return int64(cap(k.nodes))*nodeBytes + int64(len(k.unique))*slotBytes +
		int64(len(k.cache.entries))*entryBytes + k.matrices.bytes()
}

// room returns how many more bytes may be allocated.
func (k *kernel) room() int64 {
	if k.maxBytes == 0 {
		return 1 << 62
	}
	return k.maxBytes - k.bytes()
}

// makeRoom shrinks the cache until the bytes can be allocated, and reports whether they can.
func (k *kernel) makeRoom(bytes int64) bool {
	for k.room() < bytes && len(k.cache.entries) > max(firstEntries, k.live/8) {
		size := len(k.cache.entries) / 2
		k.cache.entries = nil
		k.handBack(int64(2*size) * entryBytes)
		k.cache.entries = table.New[entry](size)
	}
	return k.room() >= bytes
}

// handBack returns a table that was just replaced to the system. Go's collector would wait until
// the heap had doubled.
func (k *kernel) handBack(bytes int64) {
	k.counters.PeakBytes = max(k.counters.PeakBytes, k.bytes()+bytes)
	if bytes >= 4*largeTable {
		debug.FreeOSMemory()
	}
}

func (k *kernel) growNodes() {
	old := cap(k.nodes)
	size := min(2*old, maxNodes)
	if !k.makeRoom(int64(size) * nodeBytes) {
		size = int(k.room() / nodeBytes)
	}
	if size <= old+old/16 {
		panic(interrupt{ErrMemory})
	}
	k.nodes = append(table.New[node](size)[:0], k.nodes...)
	k.handBack(int64(old) * nodeBytes)
}

func (k *kernel) growUnique() {
	size := len(k.unique)
	if !k.makeRoom(int64(2*size) * slotBytes) {
		panic(interrupt{ErrMemory})
	}
	old := k.unique
	k.unique = table.New[uint64](2 * size)
	for _, slot := range old {
		if slot != 0 {
			k.enter(slot)
		}
	}
	k.handBack(int64(size) * slotBytes)
}

// mostDenials is how often a cache that has no room to grow may be overwritten. By then the search
// is thrashing, and an error serves better than a run that never ends.
const mostDenials = 32

// growCache doubles the cache once misses have overwritten it. They, not the nodes, set the pace:
// saturation on a thrashing cache takes exponential time while it makes few nodes. But the further
// the cache has outgrown the nodes, the more misses it takes.
func (k *kernel) growCache() {
	c := &k.cache
	size := len(c.entries)
	if bytes := int64(2*size) * entryBytes; bytes <= k.room()/2 && size < maxNodes {
		old := c.entries
		c.entries = table.New[entry](2 * size)
		for _, e := range old {
			if e != (entry{}) {
				*c.slot(e.f, e.g, e.tagged) = e
			}
		}
		k.handBack(bytes / 2)
	} else if c.denied++; c.denied > mostDenials {
		panic(interrupt{ErrMemory})
	}
	entries := int64(len(c.entries))
	c.growAt = c.misses + entries*(1+entries/int64(k.live+1<<16))
}
