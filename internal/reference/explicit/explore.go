package explicit

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// A Graph holds the reachable states, numbered from 0 in breadth-first order.
type Graph struct {
	Initial int                    // the states below this number are the initial ones
	Next    [][]int                // the successors of each state, ascending; none in a deadlock
	Depth   []int                  // the fewest steps from an initial state to each state
	Faults  map[int]*verdict.Fault // the states that have a fault

	cells  []frontend.Cell
	width  int // the values of a state
	packed []string
	number map[string]int
}

// Explore visits every reachable state. It gives up with ErrLimit if there are more than limit,
// or far more steps from one of them, as a broadcast to receivers with wide selects has.
func (m *Machine) Explore(limit int) (*Graph, error) {
	if m.model.Timed {
		return nil, errors.New("the states of a model with clocks cannot be listed")
	}
	initial, err := m.Initial(limit)
	if err != nil {
		return nil, err
	}
	return m.Search(initial, limit, func(s verdict.State) ([]verdict.State, *verdict.Fault, error) {
		transitions, fault, err := m.successors(s, max(limit, 1<<17))
		next := make([]verdict.State, len(transitions))
		for i, t := range transitions {
			next[i] = t.To
		}
		return next, fault, err
	})
}

// Search is Explore with other steps, for which it asks state by state in the order of their numbers.
// The states may all have more values after those of the cells.
func (m *Machine) Search(initial []verdict.State, limit int, steps func(verdict.State) ([]verdict.State, *verdict.Fault, error)) (*Graph, error) {
	g := &Graph{Initial: len(initial), Faults: map[int]*verdict.Fault{}, cells: m.model.Cells, width: len(initial[0]), number: map[string]int{}}
	var key []byte
	visit := func(s verdict.State, depth int) int {
		key = pack(key[:0], s)
		n, seen := g.number[string(key)]
		if !seen {
			n = g.Len()
			g.packed, g.Depth = append(g.packed, string(key)), append(g.Depth, depth)
			g.number[g.packed[n]] = n
		}
		return n
	}
	for _, s := range initial {
		visit(s, 0)
	}
	for n := 0; n < g.Len(); n++ {
		successors, fault, err := steps(g.State(n))
		if err != nil {
			return nil, err
		} else if fault != nil {
			g.Faults[n] = fault
		}
		next := make([]int, len(successors))
		for i, s := range successors {
			next[i] = visit(s, g.Depth[n]+1)
		}
		if g.Len() > limit {
			return nil, ErrLimit
		}
		slices.Sort(next)
		g.Next = append(g.Next, slices.Compact(next))
	}
	return g, nil
}

// Len is the number of states, told apart by their meta variables too.
func (g *Graph) Len() int { return len(g.packed) }

// State gives the state with a number.
func (g *Graph) State(n int) verdict.State {
	s, rest := make(verdict.State, g.width), []byte(g.packed[n])
	for i := range s {
		v, size := binary.Varint(rest)
		s[i], rest = int(v), rest[size:]
	}
	return s
}

// Number gives the number of a state, if it is reachable.
func (g *Graph) Number(s verdict.State) (int, bool) {
	n, ok := g.number[string(pack(nil, s))]
	return n, ok
}

// Count is the number of states with their meta variables, and all that is no cell, left out.
func (g *Graph) Count() int {
	if g.width == len(g.cells) && !slices.ContainsFunc(g.cells, func(c frontend.Cell) bool { return c.Meta }) {
		return g.Len()
	}
	seen := map[string]bool{}
	for n := range g.Len() {
		s := g.State(n)[:len(g.cells)]
		for i, c := range g.cells {
			if c.Meta {
				s[i] = 0
			}
		}
		seen[string(pack(nil, s))] = true
	}
	return len(seen)
}

func pack(key []byte, s verdict.State) []byte {
	for _, v := range s {
		key = binary.AppendVarint(key, int64(v))
	}
	return key
}
