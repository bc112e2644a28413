package bdd

// The third word of a key carries a tag that tells the operations apart.
const tagShift = 29

const (
	tagApply     uint32 = iota << tagShift // the rest is an operator
	tagIte                                 // the rest is a node
	tagAndExists                           // the rest is a node
	tagProduct                             // the rest is a matrix
	tagImage                               // the rest is a group
	tagSaturate                            // the rest is a group

	tagMask = 7 << tagShift
)

const (
	firstEntries = 1 << 12
	entryBytes   = 16
)

type entry struct {
	f, g   Node
	tagged uint32
	result Node
}

// cache remembers results until others overwrite them. No key is all zeros.
type cache struct {
	entries      []entry
	hits, misses int64
	growAt       int64 // in misses
	denied       int   // times that it had no room to grow
}

func newCache() cache {
	return cache{entries: make([]entry, firstEntries), growAt: firstEntries}
}

func (c *cache) slot(f, g Node, tagged uint32) *entry {
	return &c.entries[hash(uint32(f), uint32(g), tagged)&uint32(len(c.entries)-1)]
}

func (k *kernel) lookup(f, g Node, tagged uint32) (Node, bool) {
	if e := k.cache.slot(f, g, tagged); e.f == f && e.g == g && e.tagged == tagged {
		k.cache.hits++
		return e.result, true
	}
	return False, false
}

// store records a result and returns it. Every recursion ends here, so here work is counted.
func (k *kernel) store(f, g Node, tagged uint32, result Node) Node {
	*k.cache.slot(f, g, tagged) = entry{f, g, tagged, result}
	if k.cache.misses++; k.cache.misses >= k.cache.growAt {
		k.growCache()
	}
	k.meter.charge(1)
	return result
}
