package bdd

// firstCollection is the number of nodes below which garbage is left alone. Much of it is only
// dead for the moment: the cache brings it back, which is cheaper than to build it again.
const firstCollection = 3 << 20

func (k *kernel) safePoint() {
	if k.live >= k.collectAt || k.roots.eager {
		k.collect()
	}
}

func (k *kernel) scheduleCollection() {
	k.collectAt = max(firstCollection, 2*k.live)
	if k.maxBytes != 0 {
		const bytesPerNode = 80 // with its share of the other tables, and of their doubling
		k.collectAt = max(min(k.collectAt, int(k.maxBytes/bytesPerNode)), k.live+k.live/4+firstNodes)
	}
}

// marks has one bit for each node.
type marks []uint64

func (m marks) has(f Node) bool { return m[f/64]&(1<<(f%64)) != 0 }

func (k *kernel) mark(m marks, f Node) {
	for !m.has(f) {
		m[f/64] |= 1 << (f % 64)
		k.mark(m, k.nodes[f].low)
		f = k.nodes[f].high
	}
}

// asked reports whether the entry's question can still be put: all its operands are marked.
func (e entry) asked(m marks) bool {
	tag := e.tagged & tagMask
	return m.has(e.f) && m.has(e.g) && (tag != tagIte && tag != tagAndExists || m.has(Node(e.tagged&^tagMask)))
}

// collect frees every node that no root leads to. Nodes do not move.
func (k *kernel) collect() {
	k.counters.Collections++
	k.counters.PeakNodes = max(k.counters.PeakNodes, k.live)

	m := make(marks, len(k.nodes)/64+1)
	m[0] = 1<<False | 1<<True
	k.roots.each(func(f Node) { k.mark(m, f) })
	for i, e := range k.cache.entries {
		if !e.asked(m) || !m.has(e.result) {
			k.cache.entries[i] = entry{}
		}
	}

	clear(k.unique)
	k.free, k.live = False, 0
	for f := Node(len(k.nodes) - 1); f > True; f-- {
		if n := k.nodes[f]; m.has(f) {
			k.enter(uint64(hash(uint32(n.low), uint32(n.high), n.level))<<32 | uint64(f))
			k.live++
		} else {
			k.nodes[f] = node{level: vacant, low: k.free}
			k.free = f
		}
	}
	k.scheduleCollection()
}
