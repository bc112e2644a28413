package order

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// fewCells bounds the cells of a term that counts as a whole; a larger one is taken apart.
const fewCells = 6

// A reader finds out how a program uses its cells.
type reader struct {
	*ground.Program
	graph *graph
	start term.Evaluator

	supports [][]int        // by term
	visited  []bool         // by term: its parts are tied
	seenIn   []*ground.Step // by term: the last step of which it was a conjunct

	cases    map[family]map[int][]int // by the value of the index: the cells that all its steps touch
	selected map[int][]int            // by index: the cells among which it chooses
}

// read gives a graph its edges. Nothing depends on the order in which they come.
func read(p *ground.Program, g *graph) {
	n := p.Terms.Len()
	r := &reader{
		Program: p, graph: g, supports: make([][]int, n), visited: make([]bool, n), seenIn: make([]*ground.Step, n),
		cases: map[family]map[int][]int{}, selected: map[int][]int{},
	}
	r.start.At(p.Start())
	for _, s := range p.Steps {
		if s.Enabled != p.Terms.False {
			r.step(s)
		}
	}
	r.parts(p.Initial, tested)
	for h, w := range p.Merges {
		g.add(computed, h.Cells, w.Cell)
	}
	for _, v := range p.Values {
		r.parts(v.Term, asked)
	}
	for cell, c := range p.Cells {
		if c.Agent >= 0 {
			g.add(owned, []int{cell}, p.Model.Agents[c.Agent].Cell)
		}
	}
	r.selections()
	r.namesakes()
}

// namesakes ties the elements that have one index in arrays of one length, where nothing else tells
// what they go with: as when every step takes in the whole arrays.
func (r *reader) namesakes() {
	const shortArray = 8
	variable := func(w int) *frontend.Var {
		if cell := r.graph.words[w][0]; cell < len(r.Model.Cells) {
			return r.Model.Cells[cell].Var
		}
		return nil
	}
	tied := make([]bool, len(r.graph.words))
	for _, e := range r.graph.edges {
		for i := 0; i < len(e.words) && len(e.words) <= fewCells; i++ {
			w := e.words[i]
			tied[w] = tied[w] || slices.ContainsFunc(e.words, func(other int) bool { return variable(other) != variable(w) })
		}
	}
	first := map[[2]int]int{}
	for cell, c := range r.Model.Cells {
		if w := r.graph.wordOf[cell]; w < 0 || tied[w] || c.Var == nil || c.Var.Type.Size < shortArray {
			continue
		}
		place := [2]int{c.Var.Type.Size, cell - c.Var.Base}
		if other, ok := first[place]; ok {
			r.graph.add(successive, []int{other, cell})
		} else {
			first[place] = cell
		}
	}
}

func (r *reader) step(s *ground.Step) {
	var writes, awaited []int
	for _, w := range s.Writes {
		writes = append(writes, w.Cell)
		if cells := r.support(w.Value); len(cells) <= fewCells {
			r.graph.add(computed, cells, w.Cell)
		} else {
			r.parts(w.Value, tested)
		}
	}
	r.graph.add(touched, s.Reads, writes...)
	r.graph.add(written, writes)
	if cells := r.support(s.Fault); len(cells) <= fewCells { // it ties an index or a counter to its guard
		r.graph.add(tested, cells)
	} else {
		r.parts(s.Fault, tested)
	}
	r.conjuncts(s, s.Enabled, func(t *term.Term) {
		r.parts(t, tested)
		if !r.start.Holds(t) {
			awaited = append(awaited, r.support(t)...)
		}
		if index, value, ok := t.Pin(); ok && r.Cells[index.Value].Role != ground.Location {
			r.addCase(s, index.Value, value)
		}
	})
	if awaited = set(awaited); len(awaited) <= fewCells && len(writes) <= fewCells {
		r.graph.addWakes(awaited, without(writes, awaited))
	}
}

func (r *reader) conjuncts(s *ground.Step, t *term.Term, visit func(*term.Term)) {
	if r.seenIn[t.ID] == s {
		return
	}
	if r.seenIn[t.ID] = s; t.Op != term.And {
		visit(t)
		return
	}
	for _, a := range t.Args {
		r.conjuncts(s, a, visit)
	}
}

// support returns the cells that a term reads if they are few, and else just more than a few.
func (r *reader) support(t *term.Term) []int {
	if t.Op == term.Const || r.supports[t.ID] != nil {
		return r.supports[t.ID]
	}
	cells := []int{}
	if t.Op == term.Cell {
		cells = append(cells, t.Value)
	}
	for _, a := range t.Args {
		if more := r.support(a); len(cells) == 0 || len(more) > fewCells {
			cells = more
		} else if len(cells) <= fewCells {
			cells = set(slices.Concat(cells, more))
		}
	}
	if t.Op == term.Ite {
		r.addChoice(t)
	}
	r.supports[t.ID] = cells
	return cells
}

// parts ties the cells of each small part of a term. In a property only comparisons count, since
// its connectives often join every agent with every other.
func (r *reader) parts(t *term.Term, u use) {
	if r.visited[t.ID] {
		return
	}
	r.visited[t.ID] = true
	connective := t.Op == term.And || u == asked && (t.Op == term.Or || t.Op == term.Not)
	if cells := r.support(t); len(cells) <= fewCells && !connective {
		r.graph.add(u, cells)
		return
	}
	for _, a := range t.Args {
		r.parts(a, u)
	}
}
