package bdd

import (
	"math/big"
	"runtime"

	"github.com/dalzilio/rudd"

	"github.com/symabs/symabs/internal/stress"
)

const (
	ruddNodeBytes       = 250 // with its map entry and its share of five caches
	ruddFirstCollection = 1 << 20
)

// library is the rudd back end.
//
// rudd frees a result when Go finalises it, but its finaliser races with its operations over the
// reference count. So every finaliser is cancelled, which makes results permanent, and garbage is
// collected by copying the roots into a new instance. A Node is an index into handles.
type library struct {
	b       *rudd.BDD
	handles []rudd.Node
	known   map[int]Node // by rudd's number
	vacant  []Node

	newest, highest int // among rudd's numbers
	collectAt       int
	maxBytes        int64
	meter           *meter
	roots           *roots

	unprime rudd.Replacer // moves every bit from its level after a step to that before
}

func newLibrary(bits int, maxBytes int64, t *meter, r *roots) *library {
	l := &library{meter: t, roots: r, maxBytes: maxBytes, collectAt: ruddFirstCollection}
	bits = max(bits, 1)
	l.restart(2*bits, 0)
	l.handles = []rudd.Node{l.b.False(), l.b.True()}
	var before, after []int
	for bit := range bits {
		before, after = append(before, 2*bit), append(after, 2*bit+1)
	}
	l.unprime = l.replacer(after, before)
	return l
}

func (l *library) restart(levels, nodes int) {
	nodes = max(nodes, 1<<10, 64*levels)
	b, err := rudd.New(levels, rudd.Nodesize(nodes), rudd.Maxnodeincrease(1<<24),
		rudd.Cachesize(nodes/2), rudd.Cacheratio(50), rudd.Minfreenodes(50))
	if err != nil {
		panic("bdd: rudd: " + err.Error())
	}
	l.b, l.known, l.newest, l.highest = b, map[int]Node{0: False, 1: True}, 0, 0
}

// permanent cancels the finaliser of a result.
func (l *library) permanent(n rudd.Node) rudd.Node {
	if n == nil {
		panic("bdd: rudd: " + l.b.Error())
	}
	if *n > 1 {
		runtime.SetFinalizer(n, nil)
	}
	return n
}

// hold gives a result its Node.
func (l *library) hold(n rudd.Node) Node {
	f, ok := l.known[*l.permanent(n)]
	if ok {
		return f
	}
	if last := len(l.vacant) - 1; last >= 0 {
		f, l.vacant = l.vacant[last], l.vacant[:last]
	} else {
		f, l.handles = Node(len(l.handles)), append(l.handles, nil)
	}
	l.handles[f], l.known[*n] = n, f
	return f
}

// computed is hold for a result that may be new. rudd has no counter to read, but it numbers new
// nodes in rising order, which shows roughly how many an operation made.
func (l *library) computed(n rudd.Node) Node {
	held := len(l.known)
	f := l.hold(n)
	l.meter.charge(1)
	if len(l.known) > held {
		made := max(*n-l.newest, 1)
		l.newest, l.highest = *n, max(l.highest, *n)
		if l.maxBytes != 0 && int64(l.highest)*ruddNodeBytes > l.maxBytes {
			panic(interrupt{ErrMemory})
		}
		l.meter.charge(int64(made))
	}
	return f
}

func (l *library) branch(level int, low, high Node) Node {
	return l.computed(l.b.Ite(l.b.Ithvar(level), l.handles[high], l.handles[low]))
}

func (l *library) split(f Node) (level int, low, high Node) {
	if f <= True {
		return bottom, f, f
	}
	n := l.handles[f]
	return l.b.Label(n), l.hold(l.b.Low(n)), l.hold(l.b.High(n))
}

func (l *library) apply(op operator, f, g Node) Node {
	if op == opDiff { // rudd's OPdiff gives g where f is false
		return l.ite(g, False, f)
	}
	operators := [...]rudd.Operator{opAnd: rudd.OPand, opOr: rudd.OPor, opXor: rudd.OPxor}
	return l.computed(l.b.Apply(l.handles[f], l.handles[g], operators[op]))
}

func (l *library) ite(f, g, h Node) Node {
	return l.computed(l.b.Ite(l.handles[f], l.handles[g], l.handles[h]))
}

func (l *library) andExists(f, g, cube Node) Node {
	return l.computed(l.b.AndExist(l.handles[cube], l.handles[f], l.handles[g]))
}

func (l *library) count(f Node, levels []int) *big.Int {
	all := l.b.Satcount(l.handles[f])
	return all.Rsh(all, uint(l.b.Varnum()-len(levels)))
}

func (l *library) safePoint() {
	if l.highest < l.collectAt && !stress.CollectAlways {
		return
	}
	old, handles := l.b, l.handles
	l.restart(old.Varnum(), l.highest)
	copies := map[int]rudd.Node{0: l.b.False(), 1: l.b.True()}
	var carry func(n rudd.Node) rudd.Node
	carry = func(n rudd.Node) rudd.Node {
		if copies[*n] == nil {
			low, high := carry(l.permanent(old.Low(n))), carry(l.permanent(old.High(n)))
			copies[*n] = l.permanent(l.b.Ite(l.b.Ithvar(old.Label(n)), high, low))
		}
		return copies[*n]
	}
	l.handles, l.vacant = make([]rudd.Node, len(handles)), nil
	copy(l.handles, handles[:2])
	l.roots.each(func(f Node) {
		l.handles[f] = carry(handles[f])
		l.known[*l.handles[f]] = f
		l.highest = max(l.highest, *l.handles[f])
	})
	for f, n := range l.handles {
		if n == nil {
			l.vacant = append(l.vacant, Node(f))
		}
	}
	l.newest, l.collectAt = l.highest, max(ruddFirstCollection, 8*len(copies))
}

func (l *library) stats() Stats { return Stats{} }
