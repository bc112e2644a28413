package mdd

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A relation is a choice of duties. What it does with a value is found when a state first has that
// value, so its cost follows the values that are reached, not those that are declared.
type relation struct {
	id     uint32
	level  int32 // the first that a duty concerns
	duties []duty
	stays  bool // one more duty is done, so the states below pass as they are
	moves  byCode[*move]

	fruitless int       // how often it was found to lead nowhere from a node
	guard     *relation // its tests alone, once that has happened often
	guarded   int       // the number of relations that have this one as their guard
}

// A move is what a relation does with one value.
type move struct {
	arcs    []arc
	guesses []*guess
}

// An arc gives the cell a new value, and goes on below.
type arc struct {
	code uint32
	rest *relation
}

// A guess stands for the arcs of the duties that write a term of cells further down: one for each
// value that the term has there, which goes on to test that it has.
type guess struct {
	value  *term.Term
	duties []duty
	arcs   byCode[arc] // by the code of the value
}

// relationOf returns the one relation of some duties, whose slice it may change.
func (s *Search) relationOf(duties []duty) *relation {
	slices.Sort(duties)
	duties = slices.DeleteFunc(slices.Compact(duties), func(d duty) bool { return d == impossible })
	s.key = s.key[:0]
	for _, d := range duties {
		s.key = binary.LittleEndian.AppendUint32(s.key, uint32(d))
	}
	s.duties.work += 4 + int64(len(duties))/4
	r := s.relations[string(s.key)]
	if r == nil {
		r = &relation{id: uint32(len(s.relations)), level: belowAll, stays: len(duties) > 0 && duties[0] == done}
		if r.stays {
			duties = duties[1:]
		}
		r.duties = slices.Clone(duties)
		for _, d := range duties {
			r.level = min(r.level, s.duties.links[d].level)
		}
		s.relations[string(s.key)], s.learnt = r, s.learnt+int64(200+8*len(duties))
	}
	return r
}

// barred reports whether a relation's guard rules out a node. That is asked only of a guard that
// several relations share, such as a test of a lock, since then its answers are mostly known.
func (s *Search) barred(r *relation, level int32, n node) bool {
	return r.guard != nil && r.guard.guarded > 1 && !s.passes(r.guard, level, n)
}

// noteFruitless gives a relation its guard when the time has come.
func (s *Search) noteFruitless(r *relation) {
	const often = 32
	if r.fruitless++; r.fruitless != s.program.Tuning.Threshold(often, 1) {
		return
	}
	tests := slices.Clone(r.duties)
	for i, d := range tests {
		tests[i] = s.duties.testsOf(d)
	}
	if guard := s.relationOf(tests); guard != r && !guard.stays && s.program.Tuning.Take(tuning.ShareGuard) {
		r.guard = guard
		guard.guarded++
	}
}

func (s *Search) moveOf(r *relation, code uint32) *move {
	if m := r.moves.get(code); m != nil {
		return m
	}
	return r.moves.put(code, s.learn(r, code))
}

// learn finds what a relation does with a value.
func (s *Search) learn(r *relation, code uint32) *move {
	type outcome struct {
		written *term.Term
		rest    duty
	}
	l, outcomes := &s.levels[r.level], []outcome(nil)
	s.duties.work += 2 + int64(len(r.duties)/4)
	same := s.duties.Const(l.values[code])
	for _, d := range r.duties {
		if s.duties.links[d].level != r.level {
			outcomes = append(outcomes, outcome{same, d})
			continue
		}
		for value, last := l.reads(code); value <= last; value++ {
			if rest, written := s.duties.past(d, l.cell, value); rest != impossible {
				outcomes = append(outcomes, outcome{cmp.Or(written, same), rest})
			}
			s.pace()
		}
	}
	slices.SortFunc(outcomes, func(a, b outcome) int { return int(a.written.ID - b.written.ID) })
	m := &move{}
	s.learnt += 80
	var duties []duty
	for i, o := range outcomes {
		if duties = append(duties, o.rest); i+1 < len(outcomes) && outcomes[i+1].written == o.written {
			continue
		}
		if o.written.Op == term.Const {
			m.arcs = append(m.arcs, arc{l.code(o.written.Value), s.relationOf(duties)})
		} else {
			m.guesses = append(m.guesses, &guess{value: o.written, duties: slices.Clone(duties)})
		}
		duties, s.learnt = duties[:0], s.learnt+int64(48+4*len(duties))
	}
	return m
}

// guessed returns the arc of a guess at a level for one value, by its code among all values.
func (s *Search) guessed(g *guess, level int32, code uint32) arc {
	if a := g.arcs.get(code); a.rest != nil {
		return a
	}
	value, duties := s.results.values[code], slices.Clone(g.duties)
	for i, d := range duties {
		duties[i] = s.duties.provided(d, g.value, value)
	}
	s.learnt += 48
	return g.arcs.put(code, arc{s.levels[level].code(value), s.relationOf(duties)})
}

// valuesOf returns the values that a term has in the states of a node, as the edges of a node.
func (s *Search) valuesOf(t *term.Term, level int32, n node) node {
	if t.Op == term.Const {
		s.stack = append(s.stack, edge{s.results.code(t.Value), whole})
		return s.make(len(s.stack) - 1)
	}
	result, ok := s.cache.lookup(n, uint32(t.ID), opValues)
	if ok {
		return result
	}
	result = empty
	l, read := &s.levels[level], s.duties.span(t).first == level
	for _, e := range s.edges(n) {
		if !read {
			result = s.union(result, s.valuesOf(t, level+1, e.child))
			continue
		}
		for value, last := l.reads(e.code); value <= last; value++ {
			result = s.union(result, s.valuesOf(s.duties.with(t, l.cell, value), level+1, e.child))
			s.pace()
		}
	}
	return s.cache.store(n, uint32(t.ID), opValues, result, s.nodes)
}
