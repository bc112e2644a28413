package bdd

import (
	"math/big"
	"runtime"

	"github.com/dalzilio/rudd"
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

	table ruddTable
	meter *meter
	roots *roots

	unprime rudd.Replacer // moves every bit from its level after a step to that before
}

func newLibrary(bits int, maxBytes int64, t *meter, r *roots) *library {
	bits = max(bits, 1)
	l := &library{meter: t, roots: r, table: newRuddTable(2*bits, maxBytes)}
	l.restart(0)
	l.handles = []rudd.Node{l.b.False(), l.b.True()}
	var before, after []int
	for bit := range bits {
		before, after = append(before, 2*bit), append(after, 2*bit+1)
	}
	l.unprime = l.replacer(after, before)
	return l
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

// hold gives a permanent result its Node.
func (l *library) hold(n rudd.Node) Node {
	f, ok := l.known[*n]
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

// compute runs an operation of rudd, again in a new table if this one fills up, and holds its
// result. rudd has no counter to read, but it numbers new nodes in rising order, which shows how
// many an operation made.
func (l *library) compute(operation func() rudd.Node) Node {
	var n rudd.Node
	for retry := false; n == nil; retry = true {
		if l.table.full {
			l.grow(retry)
		}
		if l.attempt(func() { n = l.permanent(operation()) }); l.table.full {
			l.meter.charge(int64(l.table.size - l.table.used))
		}
	}
	f, made := l.hold(n), max(*n-l.table.used, 0)
	l.table.used += made
	l.meter.charge(int64(1 + made))
	return f
}

func (l *library) branch(level int, low, high Node) Node {
	return l.compute(func() rudd.Node { return l.b.Ite(l.b.Ithvar(level), l.handles[high], l.handles[low]) })
}

func (l *library) split(f Node) (level int, low, high Node) {
	if f <= True {
		return bottom, f, f
	}
	l.checkAbandoned()
	n := l.handles[f]
	return l.b.Label(n), l.hold(l.permanent(l.b.Low(n))), l.hold(l.permanent(l.b.High(n)))
}

func (l *library) apply(op operator, f, g Node) Node {
	if op == opDiff { // rudd's OPdiff gives g where f is false
		return l.ite(g, False, f)
	}
	operators := [...]rudd.Operator{opAnd: rudd.OPand, opOr: rudd.OPor, opXor: rudd.OPxor}
	return l.compute(func() rudd.Node { return l.b.Apply(l.handles[f], l.handles[g], operators[op]) })
}

func (l *library) ite(f, g, h Node) Node {
	return l.compute(func() rudd.Node { return l.b.Ite(l.handles[f], l.handles[g], l.handles[h]) })
}

func (l *library) andExists(f, g, cube Node) Node {
	return l.compute(func() rudd.Node { return l.b.AndExist(l.handles[cube], l.handles[f], l.handles[g]) })
}

func (l *library) replace(f Node, r rudd.Replacer) Node {
	return l.compute(func() rudd.Node { return l.b.Replace(l.handles[f], r) })
}

func (l *library) count(f Node, levels []int) *big.Int {
	var all *big.Int
	l.attempt(func() { all = l.b.Satcount(l.handles[f]) })
	return all.Rsh(all, uint(l.table.levels-len(levels)))
}

func (l *library) safePoint() {
	if l.table.full || l.table.used >= l.table.collectAt || l.roots.eager {
		l.collect()
	}
}

func (l *library) stats() Stats { return Stats{} }
