package bdd

import "slices"

// A Relation is one part of a transition relation. It mentions only the bits that it reads or
// writes; all others keep their values.
type Relation struct {
	Pairs  Node // over the levels before the step, and the levels after it of the written bits
	Writes Node // the Cube of the written bits, at their levels before the step

	// Group is a level at or above the relation's first. Saturation merges the relations of a
	// group and fires them at its level, so a larger unit than the bit makes a good group.
	Group int
}

// steps is a back end's form of a union of relations. It is immutable.
type steps interface {
	with(relations []Relation) steps
	reversed() steps
	image(set, within Node) Node
	closure(set, within Node) Node
}

// Steps is a union of relations, prepared for images. It is immutable, and holds no Node that
// needs keeping.
type Steps struct{ steps steps }

// Steps prepares a union of relations.
func (m *Manager) Steps(relations ...Relation) Steps {
	return Steps{m.backend.noSteps()}.With(relations...)
}

// With returns the union of s and more relations.
func (s Steps) With(relations ...Relation) Steps {
	if len(relations) == 0 {
		return s
	}
	return Steps{s.steps.with(relations)}
}

// Reversed returns the steps that undo those of s.
func (s Steps) Reversed() Steps { return Steps{s.steps.reversed()} }

// Image returns the states of within that one step leads to from set.
func (m *Manager) Image(set Node, s Steps, within Node) Node {
	return m.roots.pin(s.steps.image(set, within))
}

// Closure returns set with all that it leads to by steps that end in within.
func (m *Manager) Closure(set Node, s Steps, within Node) Node {
	mark := m.Mark()
	m.roots.pin(set)
	m.roots.pin(within)
	start, closed := m.Mark(), False
	defer func() {
		if closed == False && set != False {
			m.roots.partial = append(slices.Clone(m.roots.pinned[start:]), set)
		}
	}()
	closed = s.steps.closure(set, within)
	m.roots.rewind(mark, closed)
	return closed
}
