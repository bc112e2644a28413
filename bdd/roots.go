package bdd

// roots are the nodes that a collection must spare.
type roots struct {
	pinned  []Node
	kept    map[Node]int
	partial []Node // what a Closure had pinned when it was cut short; a collection forgets them
	eager   bool   // every safe point collects
}

func (r *roots) pin(f Node) Node {
	if f > True {
		r.pinned = append(r.pinned, f)
	}
	return f
}

func (r *roots) keep(f Node) Node {
	if f > True {
		r.kept[f]++
	}
	return f
}

// rewind unpins all that was pinned since the mark, except keep.
func (r *roots) rewind(mark int, keep ...Node) {
	r.pinned = r.pinned[:mark]
	for _, f := range keep {
		r.pin(f)
	}
}

// each visits the roots for a collection.
func (r *roots) each(visit func(Node)) {
	r.partial = nil
	for _, f := range r.pinned {
		visit(f)
	}
	for f := range r.kept {
		visit(f)
	}
}

// Mark returns a point to which Release can go back.
func (m *Manager) Mark() int { return len(m.roots.pinned) }

// Release gives up every node that was returned since the mark, except those listed and those
// that are kept. The mark can be used again.
func (m *Manager) Release(mark int, except ...Node) {
	m.roots.rewind(mark, except...)
	m.backend.safePoint()
}

// Scope returns what build does, and gives up all other nodes that were made on the way.
func (m *Manager) Scope(build func() Node) Node {
	mark := m.Mark()
	f := build()
	m.Release(mark, f)
	return f
}

// Keep protects f from every Release until a matching Drop, and returns it.
func (m *Manager) Keep(f Node) Node { return m.roots.keep(f) }

// Drop undoes one Keep. The node is still pinned, as if it had just been returned.
func (m *Manager) Drop(f Node) {
	if m.roots.kept[f]--; m.roots.kept[f] <= 0 {
		delete(m.roots.kept, f)
	}
	m.roots.pin(f)
}
