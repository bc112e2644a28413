package order

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A family is the steps that come from the same edges of the text and fix the value of an index.
type family struct {
	index int
	edges [2]frontend.Pos
}

// addChoice notes the cells between which a term chooses, if it does so by an index.
func (r *reader) addChoice(ite *term.Term) {
	by := r.support(ite.Args[0])
	if len(by) != 1 || r.Cells[by[0]].Role == ground.Location || r.Cells[by[0]].Bits() < 2 {
		return
	}
	for _, branch := range ite.Args[1:] {
		if branch.Op == term.Narrow {
			branch = branch.Args[0]
		}
		if branch.Op == term.Cell {
			r.selected[by[0]] = append(r.selected[by[0]], branch.Value)
		}
	}
}

// addCase notes a step that needs an index to have a value.
func (r *reader) addCase(s *ground.Step, index, value int) {
	f := family{index: index}
	for i, m := range s.Moves[:min(len(s.Moves), len(f.edges))] {
		if m.Certain {
			f.edges[i] = r.Edge(m).Pos
		}
	}
	if r.cases[f] == nil {
		r.cases[f] = map[int][]int{}
	}
	touches := s.Touches()
	if common, ok := r.cases[f][value]; ok {
		touches = without(common, without(common, touches))
	}
	r.cases[f][value] = touches
}

// selections tells the graph what each index chooses among.
func (r *reader) selections() {
	for f, cases := range r.cases {
		r.chain(f.index, cases)
	}
	for index, data := range r.selected {
		r.graph.addSelection(index, data)
	}
}

// chain ties what successive values of an index select, as the slots of a queue fill in turn.
// Unless that takes in agents, which have steps of their own, it belongs below the index and below
// the locations of those who use it.
func (r *reader) chain(index int, cases map[int][]int) {
	isLocation := func(cell int) bool { return r.Cells[cell].Role == ground.Location }
	var data, control []int
	for value, cells := range cases {
		earlier, later := without(cells, cases[value+1]), without(cases[value+1], cells)
		if len(earlier) != len(later) || len(later) == 0 { // not one element for another
			continue
		}
		data, control = append(append(data, earlier...), later...), append(control, without(cells, earlier)...)
		if len(later) <= fewCells {
			r.graph.add(successive, earlier, later...)
			r.graph.addWakes(earlier, later)
		}
	}
	if slices.ContainsFunc(data, isLocation) {
		return
	}
	for _, cell := range set(control) {
		if cell == index || isLocation(cell) {
			r.selected[cell] = append(r.selected[cell], data...)
		}
	}
}
