package bdd

import (
	"math"
	"runtime/debug"

	"github.com/dalzilio/rudd"
)

const (
	// ruddNodeBytes covers a node, its map entry, its share of five caches, and the copy that is
	// made of a full table.
	ruddNodeBytes = 256
	// ruddRoomy is the size up to which a table grows even if it holds only garbage.
	ruddRoomy = 1 << 21
)

// A ruddTable describes the nodes of one instance of rudd. Their number is fixed: left to itself,
// rudd grows inside an operation, and ignores its own Maxnodesize.
type ruddTable struct {
	levels      int
	least, most int // bounds on size
	size, used  int
	carried     int // used, just after the last rebuild
	collectAt   int
	full        bool  // an operation was cut short; the nodes can be read, but the caches are stale
	abandoned   error // why the instance must not be touched again
}

func newRuddTable(levels int, maxBytes int64) ruddTable {
	t := ruddTable{levels: levels, most: math.MaxInt32 / 2}
	if maxBytes != 0 {
		t.most = max(int(min(maxBytes/ruddNodeBytes, int64(t.most))), 4*levels+4) // a level starts with two nodes
	}
	t.least = max(1<<10, 64*levels)
	return t
}

// restart begins a new instance, with as nearly the wanted number of nodes as the bounds allow.
func (l *library) restart(wanted int) {
	t, large := &l.table, l.table.size*ruddNodeBytes >= 4*largeTable
	l.b, l.known = nil, map[int]Node{0: False, 1: True}
	if large {
		debug.FreeOSMemory() // or the old instance and the new would count together
	}
	t.size, t.used, t.full = min(max(wanted, t.least), t.most), 2*t.levels+1, false
	t.collectAt = t.size / 4 * 3
	l.b = fixedRudd(t.levels, t.size)
}

// collect keeps only the roots, in a table with room to spare.
func (l *library) collect() {
	if l.table.abandoned != nil {
		return
	}
	var roots []Node
	l.roots.each(func(f Node) { roots = append(roots, f) })
	nodes := l.extract(roots)
	l.rebuild(nodes, roots, max(min(4*l.table.used, ruddRoomy), 8*len(nodes)))
}

// grow replaces a full table in the middle of some work, when every Node may still be in use.
// It gives up once an operation has filled the largest table with no garbage in it, or so little
// would be free that most of the time would go to copying.
func (l *library) grow(retry bool) {
	t := &l.table
	var held []Node
	for f, n := range l.handles {
		if n != nil {
			held = append(held, Node(f))
		}
	}
	nodes := l.extract(held)
	if t.size == t.most && (retry && t.used <= t.carried || len(nodes) > t.most/4*3) {
		panic(interrupt{ErrMemory})
	}
	l.rebuild(nodes, held, max(min(4*t.size, ruddRoomy), 2*t.size))
}

// A ruddNode is a node outside any instance, in the numbers of the one that it came from.
type ruddNode struct{ id, level, low, high int32 }

// extract lists the nodes that the roots lead to, each after its children: rudd numbers nodes in
// the order of their making, since no instance is used after its own collector has run.
func (l *library) extract(roots []Node) []ruddNode {
	l.checkAbandoned()
	tops := []rudd.Node{l.b.True()} // with none, rudd would list every node
	for _, f := range roots {
		tops = append(tops, l.handles[f])
	}
	var nodes []ruddNode
	err := l.b.Allnodes(func(id, level, low, high int) error {
		nodes = append(nodes, ruddNode{int32(id), int32(level), int32(low), int32(high)})
		return nil
	}, tops...)
	if err != nil {
		panic("bdd: rudd: " + err.Error())
	}
	return nodes
}

// rebuild puts the nodes in a new instance, and gives up every Node but the roots.
func (l *library) rebuild(nodes []ruddNode, roots []Node, wanted int) {
	t, old := &l.table, l.handles
	copies := make([]int, t.size+1)
	copies[1] = 1
	l.restart(wanted)
	for i, n := range nodes {
		if i%pollInterval == pollInterval-1 {
			t.abandoned = l.meter.ctx.Err()
			l.checkAbandoned()
		}
		copies[n.id] = *l.permanent(l.b.Ite(l.b.Ithvar(int(n.level)), &copies[n.high], &copies[n.low]))
		t.used = max(t.used, copies[n.id])
	}
	t.carried, t.collectAt = t.used, max(t.collectAt, t.used+t.size/4)

	l.handles, l.vacant = make([]rudd.Node, len(old)), nil
	copy(l.handles, old[:2])
	for _, f := range roots {
		id := copies[*old[f]]
		l.handles[f], l.known[id] = &id, f
	}
	for f, n := range l.handles {
		if n == nil {
			l.vacant = append(l.vacant, Node(f))
		}
	}
}
