// Package zone checks a timed program exactly, at a cost that does not follow the size of its constants.
//
// A search forwards lists the places, which are the values of all cells, each with zones of clock
// values. These hold all that is reachable and are closed under steps and delays, but extrapolation has
// added values to them. So whatever is found in them is confirmed backwards, where nothing is added:
// along one path, or else by a fixpoint. The operators of CTL are such fixpoints too.
package zone

import (
	"encoding/binary"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// A space is the places of a program, as far as they are known. They serve every search of it.
type space struct {
	*ground.Program
	*meter
	assumed *ground.Assumptions

	rows  []int // by clock: its number in the zones; 0 if nothing asks for it
	size  int   // of the zones, whose last clock is a spare one
	known []int // by clock: the largest bound that a test has had, in half units
	// outgrown marks the clocks whose known bounds have risen.
	outgrown map[int]bool

	cells   []int   // those of a place
	fields  []field // by cell
	places  []*place
	byKey   map[string]*place
	aspects map[string]*aspect // by their cells
	starts  []*place
	leaving [][][]*step // by agent and location
	unled   []*step
	startup *verdict.Fault // for values that therefore start no run

	eval  term.Evaluator
	at    *place // whose values state has
	state []int
	key   []byte
}

// A place is a value for each cell.
type place struct {
	id        int
	key       string
	delays    bool // time may pass in it
	invariant []dbm.Constraint

	opened   bool
	branches []*branch
	actions  []*action // those that a search has come to
}

// A field is where the key of a place has a cell.
type field struct{ offset, bytes, least int }

// endless reports whether time may pass for ever.
func (p *place) endless() bool { return p.delays && len(p.invariant) == 0 }

func newSpace(p *ground.Program, m *meter, assumed *ground.Assumptions, measured []int) *space {
	s := &space{Program: p, meter: m, assumed: assumed, byKey: map[string]*place{}, aspects: map[string]*aspect{}, state: p.Start(), outgrown: map[int]bool{}}
	s.rows, s.known = make([]int, len(p.Model.Clocks)), make([]int, len(p.Model.Clocks))
	for _, test := range p.Tests() {
		if measured = append(measured, test.Value); test.Args[0].Op == term.Const {
			s.known[test.Value] = max(s.known[test.Value], test.Args[0].Value)
		}
	}
	for agent, a := range p.Model.Agents {
		s.leaving = append(s.leaving, make([][]*step, len(a.Locations)))
		for _, ceilings := range p.Timing.Ceilings[agent] {
			for clock := range ceilings {
				measured = append(measured, clock)
			}
		}
	}
	slices.Sort(measured)
	for i, clock := range slices.Compact(measured) {
		s.rows[clock], s.size = i+1, i+1
	}
	s.size += 2
	s.fields = make([]field, len(p.Cells))
	offset := 0
	for cell, c := range p.Cells {
		if c.Bits() > 0 && c.Role != ground.Input && c.Role != ground.Merged {
			s.cells, s.fields[cell] = append(s.cells, cell), field{offset, (c.Bits() + 7) / 8, c.Lo}
			offset += s.fields[cell].bytes
		}
	}
	s.prepareSteps()
	return s
}

func (s *space) spare() int { return s.size - 1 }

// findStarts lists the initial places.
func (s *space) findStarts() {
	state := s.Start()
	free := slices.DeleteFunc(slices.Clone(s.cells), func(cell int) bool { return !s.Cells[cell].Free })
	var choose func(free []int, rest *term.Term)
	choose = func(free []int, rest *term.Term) {
		if s.charge(4); len(free) == 0 {
			s.tryStart(state)
			return
		}
		cell := free[0]
		for state[cell] = s.Cells[cell].Lo; state[cell] <= s.Cells[cell].Hi; state[cell]++ {
			if left := s.given(rest, cell, state[cell]); left != s.Terms.False {
				choose(free[1:], left)
			}
		}
	}
	choose(free, s.Terms.Or(s.Initial, s.Starting.Fault, s.Starting.Escape))
}

func (s *space) given(c *term.Term, cell, value int) *term.Term {
	s.charge(4)
	return s.Terms.Substitution(func(t *term.Term) *term.Term {
		if t.Value == cell {
			return s.Terms.Const(value)
		}
		return t
	})(c)
}

func (s *space) tryStart(state []int) {
	var e term.Evaluator
	if e.At(state); e.Holds(s.Starting.Escape) {
		s.relax(&s.Starting, &e)
	}
	if s.startup == nil && e.Holds(s.Starting.Fault) {
		s.startup = s.Starting.Describe(&e)
	}
	if e.Holds(s.Initial) {
		s.starts = append(s.starts, s.placeOf(state))
	}
}

// relax starts the work again for an escape, unless that is excused.
func (s *space) relax(h *ground.Hazards, at *term.Evaluator) {
	if !at.Holds(s.Terms.Or(h.Alarm, h.Unexcused(s.Terms))) {
		return
	}
	if excused, err := s.assumed.Relax(s.Program, h, at); err != nil {
		halt.With(err)
	} else if excused == nil {
		halt.With(errRelaxed)
	}
}

// placeOf returns the place of a state. It leaves the evaluator elsewhere.
func (s *space) placeOf(state []int) *place {
	s.key = s.key[:0]
	for _, cell := range s.cells {
		for i := range s.fields[cell].bytes {
			s.key = append(s.key, byte((state[cell]-s.fields[cell].least)>>(8*i)))
		}
	}
	if p := s.byKey[string(s.key)]; p != nil {
		return p
	}
	p := &place{id: len(s.places), key: string(s.key)}
	s.places, s.byKey[p.key] = append(s.places, p), p
	s.eval.Clock = func(int, int) bool { return true }
	s.eval.At(state)
	p.delays = s.eval.Holds(s.CanIdle)
	for agent, a := range s.Model.Agents {
		if invariant := s.Timing.Invariants[agent][state[a.Cell]]; invariant.Op != term.Const {
			p.invariant = s.limits(invariant, state, p.invariant)
		}
	}
	s.bytes += int64(200 + len(p.key) + 24*len(p.invariant))
	return p
}

// limits appends the upper bounds that an invariant is in a state: those of its tests that it does not survive.
func (s *space) limits(invariant *term.Term, state []int, into []dbm.Constraint) []dbm.Constraint {
	var tests [][2]int
	s.eval.Clock = func(clock, bound int) bool {
		tests = append(tests, [2]int{clock, bound})
		return true
	}
	s.eval.At(state)
	s.eval.Holds(invariant)
	for _, test := range tests {
		s.eval.Clock = func(clock, bound int) bool { return clock != test[0] || bound > test[1] }
		if s.eval.At(state); !s.eval.Holds(invariant) {
			into = append(into, s.constraint(test[0], test[1]))
		}
	}
	return into
}

// constraint returns that of a test, and takes note of its bound.
func (s *space) constraint(clock, bound int) dbm.Constraint {
	if bound > s.known[clock] {
		s.known[clock], s.outgrown[clock] = max(bound, s.known[clock]/2*3), true
	}
	return dbm.Constraint{I: s.rows[clock], Bound: dbm.Bound(bound + 1)}
}

// enter returns the values of a place, which hold until the next call.
func (s *space) enter(p *place) []int {
	s.peek(p, s.cells)
	s.at = p
	return s.state
}

// peek is enter for some cells. It leaves the others with any values.
func (s *space) peek(p *place, cells []int) {
	if s.at == p {
		return
	}
	s.at = nil
	for _, cell := range cells {
		f, value := s.fields[cell], 0
		for i := range f.bytes {
			value |= int(p.key[f.offset+i]) << (8 * i)
		}
		s.state[cell] = f.least + value
	}
}

// count returns the number of some places, not telling apart those that differ in meta cells.
func (s *space) count(places []*place) int {
	meta := func(cell int) bool { return cell < len(s.Model.Cells) && s.Model.Cells[cell].Meta }
	if !slices.ContainsFunc(s.cells, meta) {
		return len(places)
	}
	told := map[string]bool{}
	for _, p := range places {
		key, state := s.key[:0], s.enter(p)
		for _, cell := range s.cells {
			if !meta(cell) {
				key = binary.AppendVarint(key, int64(state[cell]))
			}
		}
		told[string(key)] = true
	}
	return len(told)
}
