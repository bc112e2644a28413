package explicit

import (
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// maxTries bounds the values that Initial tries for free cells, which takes some seconds.
const maxTries = 1 << 24

// While Initial searches, a free cell that has no value yet holds unset. To read it ends the
// evaluation with tooEarly, so a constraint prunes the search as soon as it can be decided.
const unset = math.MinInt

var tooEarly = new(verdict.Fault)

func known(v int) int {
	if v == unset {
		panic(tooEarly)
	}
	return v
}

// Initial lists the initial states. If there are more than limit, or they are too hard to find, it
// gives those found so far and ErrLimit. If there is none, the error is a *frontend.Error.
func (m *Machine) Initial(limit int) ([]verdict.State, error) {
	search := initialSearch{Machine: m.atStart(), limit: limit, constraints: conjuncts(m.model.Initially)}
	var free []int
	for i, c := range m.model.Cells {
		search.state = append(search.state, c.Init)
		if c.Free {
			search.state[i] = unset
			free = append(free, i)
		}
	}
	search.values = map[int][]int{}
	for _, cell := range free {
		search.values[cell] = search.candidates(cell)
	}
	switch {
	case !search.fill(free) || search.truncated:
		return search.found, ErrLimit
	case len(search.found) > 0:
		return search.found, nil
	case search.broken != nil:
		return nil, &frontend.Error{Pos: search.broken.Pos, Message: "there is no initial state: this invariant does not hold at the start"}
	}
	return nil, &frontend.Error{Pos: m.model.Initially[0].Pos, Message: "there is no initial state: no values satisfy every `initially`"}
}

type initialSearch struct {
	*Machine
	constraints  []*frontend.Expr
	values       map[int][]int // by free cell: those that the constraints on it alone allow
	limit, tries int
	truncated    bool // a cell has too many values to try
	state        verdict.State
	found        []verdict.State
	broken       *frontend.Expr // an invariant that dropped a state
}

// candidates tries the values of one cell while the others are unset, so that a plain int is run
// through once, not under every choice for the cells before it.
func (s *initialSearch) candidates(cell int) (values []int) {
	c := s.model.Cells[cell]
	s.state[cell] = c.Init
	own := slices.DeleteFunc(slices.Clone(s.constraints), func(e *frontend.Expr) bool {
		_, fault := s.Eval(e, s.state)
		return fault == tooEarly
	})
	for v := c.Lo; v <= min(c.Hi, c.Lo+maxTries); v++ {
		if s.state[cell] = v; s.violated(own, s.state) == nil {
			values = append(values, v)
		}
	}
	s.truncated = s.truncated || c.Hi > c.Lo+maxTries
	s.state[cell] = unset
	return values
}

// fill tries all values of the free cells, and tells whether it kept within the limits.
func (s *initialSearch) fill(free []int) bool {
	if s.tries++; s.tries > maxTries {
		return false
	}
	if s.violated(s.constraints, s.state) != nil {
		return true
	}
	if len(free) == 0 {
		return s.keep()
	}
	for _, v := range s.values[free[0]] {
		if s.state[free[0]] = v; !s.fill(free[1:]) {
			return false
		}
	}
	s.state[free[0]] = unset
	return true
}

func (s *initialSearch) keep() bool {
	if e := s.violated(s.invariants(s.state), s.state); e != nil {
		s.broken = e
		return true
	}
	if len(s.found) >= s.limit {
		return false
	}
	s.found = append(s.found, slices.Clone(s.state))
	return true
}

// IsInitial tells whether s is an initial state.
func (m *Machine) IsInitial(s verdict.State) bool {
	if len(s) != len(m.model.Cells) {
		return false
	}
	for i, c := range m.model.Cells {
		if s[i] < c.Lo || s[i] > c.Hi || !c.Free && s[i] != c.Init {
			return false
		}
	}
	return m.violated(m.model.Initially, s) == nil && m.atStart().Admits(s)
}

// violated gives the first condition that is false or faults in s, whatever its unset cells hold.
func (m *Machine) violated(conditions []*frontend.Expr, s verdict.State) *frontend.Expr {
	for _, e := range conditions {
		if v, fault := m.Eval(e, s); fault != tooEarly && (fault != nil || v == 0) {
			return e
		}
	}
	return nil
}

func (m *Machine) invariants(s verdict.State) (all []*frontend.Expr) {
	for _, a := range m.model.Agents {
		if e := location(a, s).Invariant; e != nil {
			all = append(all, e)
		}
	}
	return all
}

func conjuncts(conditions []*frontend.Expr) (all []*frontend.Expr) {
	for _, e := range conditions {
		if e.Op == frontend.OpAnd {
			all = append(all, conjuncts(e.Args)...)
		} else {
			all = append(all, e)
		}
	}
	return all
}
