package bdd

// node is one decision. A free node has the level vacant, and the next free node as its low.
type node struct {
	level     uint32
	low, high Node
}

const (
	vacant   = bottom + 1
	maxNodes = 1 << tagShift // a cache key has room for no more

	firstNodes = 1 << 11
	nodeBytes  = 12
	slotBytes  = 8
)

// kernel is the native back end. Its tables hold no pointers, so Go's collector never scans them.
type kernel struct {
	nodes []node
	free  Node // the first free node; False if there is none
	live  int

	// unique finds a node by its contents, by linear probing. A slot has the node's hash above
	// its number, so that neither a miss nor a resize has to read the nodes.
	unique []uint64

	cache    cache
	matrices matrices

	meter   *meter
	roots   *roots
	scratch *scratch

	maxBytes  int64
	collectAt int
	counters  Stats
}

func newKernel(maxBytes int64, t *meter, r *roots, s *scratch) *kernel {
	k := &kernel{
		nodes:    make([]node, 2, firstNodes),
		unique:   make([]uint64, 2*firstNodes),
		cache:    newCache(),
		matrices: newMatrices(),
		meter:    t,
		roots:    r,
		scratch:  s,
		maxBytes: maxBytes,
	}
	k.nodes[False] = node{bottom, False, False}
	k.nodes[True] = node{bottom, True, True}
	k.scheduleCollection()
	return k
}

func hash(a, b, c uint32) uint32 {
	h := (uint64(a)<<32 | uint64(b)) * 0x9E3779B97F4A7C15
	h = (h ^ h>>32 + uint64(c)) * 0xD6E8FEB86659FD93
	return uint32(h >> 32)
}

// mk returns the one node with these contents.
func (k *kernel) mk(level uint32, low, high Node) Node {
	if low == high {
		return low
	}
	want := node{level, low, high}
	h := hash(uint32(low), uint32(high), level)
	mask := uint32(len(k.unique) - 1)
	i := h & mask
	for slot := k.unique[i]; slot != 0; slot = k.unique[i] {
		if uint32(slot>>32) == h && k.nodes[Node(slot)] == want {
			return Node(slot)
		}
		i = (i + 1) & mask
	}

	f := k.free
	if f != False {
		k.free = k.nodes[f].low
		k.nodes[f] = want
	} else {
		if len(k.nodes) == cap(k.nodes) {
			k.growNodes()
		}
		f = Node(len(k.nodes))
		k.nodes = append(k.nodes, want)
	}
	k.unique[i] = uint64(h)<<32 | uint64(f)
	if k.live++; 4*k.live > 3*len(k.unique) {
		k.growUnique()
	}
	return f
}

// enter puts a slot into the unique table, which must not have it.
func (k *kernel) enter(slot uint64) {
	mask := uint32(len(k.unique) - 1)
	i := uint32(slot>>32) & mask
	for k.unique[i] != 0 {
		i = (i + 1) & mask
	}
	k.unique[i] = slot
}

// cofactors returns f, whose node is n, with the level set to false and to true.
func cofactors(f Node, n node, level uint32) (low, high Node) {
	if n.level != level {
		return f, f
	}
	return n.low, n.high
}

func (k *kernel) branch(level int, low, high Node) Node {
	k.meter.charge(1)
	return k.mk(uint32(level), low, high)
}

func (k *kernel) split(f Node) (level int, low, high Node) {
	n := k.nodes[f]
	return int(n.level), n.low, n.high
}

func (k *kernel) stats() Stats {
	s := k.counters
	s.Nodes, s.PeakNodes = k.live, max(s.PeakNodes, k.live)
	s.PeakBytes = max(s.PeakBytes, k.bytes())
	s.Lookups, s.Hits = k.cache.hits+k.cache.misses, k.cache.hits
	return s
}
