// Package bdd provides binary decision diagrams for sets of states and the relations between them.
//
// A state has a fixed number of bits. Bit v is tested at level 2v, and its value after a step at
// level 2v+1. Two back ends stand behind one interface: a native kernel that finds fixpoints by
// saturation, and the rudd library with chaining, as an independent check.
//
// Every Node that a Manager returns is pinned, and stays valid until a [Manager.Release] of an
// earlier [Manager.Mark]. Garbage is collected only there and inside [Manager.Closure], so a
// forgotten Release wastes memory but does no other harm.
//
// A cancelled context or a memory limit unwinds the stack to the enclosing [Manager.Run].
package bdd

import (
	"context"
	"math"
	"math/big"
)

// A Node is a Boolean function. Two nodes of one Manager are equal if their functions are.
type Node uint32

// The constant functions.
const (
	False Node = 0
	True  Node = 1
)

// bottom is the level of False and True.
const bottom = math.MaxInt32

// A Backend names an implementation.
type Backend uint8

// The back ends.
const (
	Native Backend = iota
	Rudd
)

// Options configure a Manager.
type Options struct {
	Backend  Backend
	MaxBytes int64       // for nodes and caches; 0 for no limit
	Watch    func(Stats) // called every few milliseconds of work, and when Run returns

	// CollectAlways collects garbage wherever that is allowed. It is slow, and exposes the use of a
	// Node after its Release.
	CollectAlways bool
}

// Stats are a Manager's counters. The rudd back end fills in Work alone.
type Stats struct {
	Nodes, PeakNodes int
	PeakBytes        int64
	Lookups, Hits    int64 // in the operation cache
	Collections      int
	Work             int64 // steps of recursion: a clock that reads the same in every run
}

type operator uint32

const (
	opAnd operator = iota + 1
	opOr
	opXor
	opDiff
)

// backend is what the two implementations provide.
type backend interface {
	branch(level int, low, high Node) Node
	split(f Node) (level int, low, high Node)
	apply(op operator, f, g Node) Node
	ite(f, g, h Node) Node
	andExists(f, g, cube Node) Node
	count(f Node, levels []int) *big.Int
	noSteps() steps
	safePoint()
	stats() Stats
}

// A Manager owns a family of diagrams. It is for one goroutine at a time.
type Manager struct {
	backend backend
	meter   meter
	roots   roots
	scratch scratch
}

// New returns a Manager for states of the given number of bits.
func New(ctx context.Context, bits int, o Options) *Manager {
	m := &Manager{roots: roots{kept: map[Node]int{}, eager: o.CollectAlways}}
	m.meter = meter{ctx: ctx, limit: math.MaxInt64, watch: func() {
		if o.Watch != nil {
			o.Watch(m.Stats())
		}
	}}
	if o.Backend == Rudd {
		m.backend = newLibrary(bits, o.MaxBytes, &m.meter, &m.roots)
	} else {
		m.backend = newKernel(o.MaxBytes, &m.meter, &m.roots, &m.scratch)
	}
	return m
}

// Stats returns the counters.
func (m *Manager) Stats() Stats {
	s := m.backend.stats()
	s.Work = m.meter.work
	return s
}

// Var returns the function that is true where the level is.
func (m *Manager) Var(level int) Node { return m.Branch(level, False, True) }

// Branch returns the function that is low where the level is false, and high where it is true.
// Both must lie wholly below the level.
func (m *Manager) Branch(level int, low, high Node) Node {
	return m.roots.pin(m.backend.branch(level, low, high))
}

// Top returns the first level that f tests. For a constant it is larger than any level.
func (m *Manager) Top(f Node) int {
	level, _, _ := m.backend.split(f)
	return level
}

// Not returns ¬f.
func (m *Manager) Not(f Node) Node { return m.Xor(f, True) }

// And returns f ∧ g.
func (m *Manager) And(f, g Node) Node { return m.roots.pin(m.backend.apply(opAnd, f, g)) }

// Or returns f ∨ g.
func (m *Manager) Or(f, g Node) Node { return m.roots.pin(m.backend.apply(opOr, f, g)) }

// Xor returns f ⊕ g.
func (m *Manager) Xor(f, g Node) Node { return m.roots.pin(m.backend.apply(opXor, f, g)) }

// Diff returns f ∧ ¬g.
func (m *Manager) Diff(f, g Node) Node { return m.roots.pin(m.backend.apply(opDiff, f, g)) }

// Ite returns g where f is true, and h elsewhere.
func (m *Manager) Ite(f, g, h Node) Node { return m.roots.pin(m.backend.ite(f, g, h)) }

// Exists quantifies the levels of a Cube out of f.
func (m *Manager) Exists(f, cube Node) Node { return m.AndExists(f, True, cube) }

// AndExists quantifies the levels of a Cube out of f ∧ g, without building f ∧ g.
func (m *Manager) AndExists(f, g, cube Node) Node {
	return m.roots.pin(m.backend.andExists(f, g, cube))
}

// Count returns the number of assignments to the levels, which ascend, that satisfy f.
// They must include all that f tests.
func (m *Manager) Count(f Node, levels []int) *big.Int { return m.backend.count(f, levels) }
