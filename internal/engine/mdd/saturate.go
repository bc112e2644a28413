package mdd

import (
	"math/bits"
	"slices"
)

// A draft is the node that is being made at a level. It is entered only once it is saturated, so
// every node is, and so is the union of any two.
type draft struct {
	children []node   // by code
	codes    []uint32 // that have one
	waiting  []uint64 // a bit for each code: it has grown since its steps were fired
}

// add puts more states under a value.
func (s *Search) add(d *draft, code uint32, states node) {
	s.cache.work += 2
	if int(code) >= len(d.children) {
		more := int(code) + 1 - len(d.children)
		d.children = append(d.children, make([]node, more)...)
		d.waiting = append(d.waiting, make([]uint64, int(code/64)+1-len(d.waiting))...)
	}
	old := d.children[code]
	if old == empty {
		d.codes = append(d.codes, code)
	} else if states = s.union(old, states); states == old {
		return
	}
	d.children[code] = states
	d.waiting[code/64] |= 1 << (code % 64)
}

// next takes the waiting value that turned up first. Steps mostly lead from earlier values to later
// ones, so those have then less to do again.
func (d *draft) next() (code uint32, ok bool) {
	for i, word := range d.waiting {
		if word != 0 {
			d.waiting[i] &= word - 1
			return uint32(64*i + bits.TrailingZeros64(word)), true
		}
	}
	return 0, false
}

// follow adds to the draft of a level what a relation that starts there makes of one edge.
func (s *Search) follow(r *relation, e edge) {
	m, d := s.moveOf(r, e.code), &s.levels[r.level].draft
	for _, a := range m.arcs {
		if states := s.fire(a.rest, r.level+1, e.child); states != empty {
			s.add(d, a.code, states)
		}
	}
	for _, g := range m.guesses {
		for _, value := range s.edges(s.valuesOf(g.value, r.level+1, e.child)) {
			a := s.guessed(g, r.level, value.code)
			if states := s.fire(a.rest, r.level+1, e.child); states != empty {
				s.add(d, a.code, states)
			}
		}
	}
}

// fire returns the states that a relation leads to from a node, saturated.
func (s *Search) fire(r *relation, level int32, n node) node {
	if r.level == belowAll {
		if r.stays {
			return n
		}
		return empty
	}
	result, ok := s.recall(n, r, opFire)
	if ok {
		return result
	}
	if s.pace(); s.barred(r, level, n) {
		return empty
	}
	if result = s.image(r, level, n); result == empty {
		s.noteFruitless(r)
	}
	return s.remember(n, r, opFire, result)
}

func (s *Search) image(r *relation, level int32, n node) node {
	if s.fetch(n); r.level != level && s.levels[level].steps == nil { // nothing happens here
		height := len(s.stack)
		for _, e := range s.edges(n) {
			if e.child = s.fire(r, level+1, e.child); e.child != empty {
				s.stack = append(s.stack, e)
			}
		}
		return s.make(height)
	}
	d := &s.levels[level].draft
	for _, e := range s.edges(n) {
		if r.level == level {
			s.follow(r, e)
		} else if states := s.fire(r, level+1, e.child); states != empty {
			s.add(d, e.code, states)
		}
	}
	if r.stays && r.level == level {
		return s.union(s.saturated(level), n)
	}
	return s.saturated(level)
}

// close saturates a node that is not, from the bottom up.
func (s *Search) close(level int32, n node) node {
	if n == whole {
		return n
	}
	result, ok := s.cache.lookup(n, 0, opClose)
	if ok {
		return result
	}
	for _, e := range s.edges(n) {
		s.add(&s.levels[level].draft, e.code, s.close(level+1, e.child))
	}
	return s.cache.store(n, 0, opClose, s.saturated(level), s.nodes)
}

// saturated fires the steps that start at a level on its draft until they add nothing, and makes
// a node of it (Ciardo, Lüttgen and Siminiceanu, 2001).
func (s *Search) saturated(level int32) node {
	l := &s.levels[level]
	d := &l.draft
	for l.steps != nil {
		code, ok := d.next()
		if !ok {
			break
		}
		s.follow(l.steps, edge{code, d.children[code]})
		s.cache.work += lookupWork
		s.pace()
	}
	slices.Sort(d.codes)
	height := len(s.stack)
	for _, code := range d.codes {
		s.stack = append(s.stack, edge{code, d.children[code]})
		d.children[code], d.waiting[code/64] = empty, 0
	}
	d.codes = d.codes[:0]
	return s.make(height)
}
