package reduce

// This file takes the bits of a variable whose value follows from that of one small cell, the witness.
// The table of its values is an invariant: it holds at the start, and each step keeps it.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	mostWitnesses = 8   // that are tried for one cell
	mostCases     = 256 // of the other cells that the new values of a cell and its witness are computed from
)

// A table gives the value of a cell for each value that its witness can have.
type table struct {
	cell, witness int
	values        map[int]int
}

type surveyor struct {
	*ground.Program
	writers [][]*ground.Step // by cell
	tests   map[*ground.Step][]test
	state   []int
	meter   *meter
	eval    term.Evaluator
}

// A test is a conjunct of a guard.
type test struct {
	*term.Term
	cells []int
}

// dropDetermined returns the cells that it has dropped, with any witness or only with locations.
func dropDetermined(p *ground.Program, m *meter, byLocation bool) (dropped []int) {
	v := &surveyor{Program: p, meter: m, writers: make([][]*ground.Step, len(p.Cells)), tests: map[*ground.Step][]test{}, state: p.Start()}
	for _, s := range p.Steps {
		for _, w := range s.Writes {
			v.writers[w.Cell] = append(v.writers[w.Cell], s)
		}
	}
	tables, witnesses := map[int]*table{}, map[int]bool{}
	for cell, c := range slices.Backward(p.Cells) {
		if c.Role != ground.Variable || c.Bits() == 0 || c.Free || witnesses[cell] || slices.Contains(p.Seen, cell) || m.spent() {
			continue
		}
		for _, witness := range v.witnesses(cell) {
			if byLocation && witness != cell && p.Cells[witness].Role != ground.Location {
				continue
			}
			if t := v.survey(cell, witness); t != nil && tables[witness] == nil {
				tables[cell], witnesses[witness], dropped = t, true, append(dropped, cell)
				break
			}
		}
	}
	if len(dropped) == 0 || !p.Tuning.Take(tuning.DropDetermined) {
		return nil
	}
	v.substitute(tables)
	drop(p, dropped)
	return dropped
}

// witnesses returns the small cells that are written whenever a cell is, those that fewest steps write first.
// A cell that no step writes is its own.
func (v *surveyor) witnesses(cell int) (cells []int) {
	if len(v.writers[cell]) == 0 {
		return []int{cell}
	}
	for _, w := range v.writers[cell][0].Writes {
		unwritten := func(s *ground.Step) bool { return s.Written(w.Cell) == nil }
		if c := v.Cells[w.Cell]; w.Cell != cell && canWitness(c) && !c.Free && !slices.ContainsFunc(v.writers[cell], unwritten) {
			cells = append(cells, w.Cell)
		}
	}
	slices.SortStableFunc(cells, func(a, b int) int { return len(v.writers[a]) - len(v.writers[b]) })
	return cells[:min(len(cells), mostWitnesses)]
}

// survey follows the pairs of values that a cell and a witness can have, with all other cells free. It
// returns nil if two have the same witness.
func (v *surveyor) survey(cell, witness int) *table {
	t := &table{cell, witness, map[int]int{v.Cells[witness].Init: v.Cells[cell].Init}}
	for open := []int{v.Cells[witness].Init}; len(open) > 0; open = open[1:] {
		agrees := func(at, value int) bool {
			old, known := t.values[at]
			if !known {
				t.values[at], open = value, append(open, at)
			}
			return !known || old == value
		}
		for _, s := range v.writers[witness] {
			if v.state[witness], v.state[cell] = open[0], t.values[open[0]]; !v.follow(s, t, agrees) {
				return nil
			}
		}
	}
	return t
}

// follow reports whether all pairs agree that a step can make of the one in the state.
func (v *surveyor) follow(s *ground.Step, t *table, agrees func(at, value int) bool) bool {
	known := []int{t.cell, t.witness}
	if !v.passes(s, known) {
		return true
	}
	next, value := s.Written(t.witness), cmp.Or(s.Written(t.cell), v.Term(t.cell))
	others, cases := slices.DeleteFunc(v.Terms.Support(next, value), func(cell int) bool { return slices.Contains(known, cell) }), 1
	for _, cell := range others {
		if cases *= v.Cells[cell].Hi - v.Cells[cell].Lo + 1; cases > mostCases {
			return false
		}
	}
	known = append(known, others...)
	for n := range cases {
		for _, cell := range others {
			size := v.Cells[cell].Hi - v.Cells[cell].Lo + 1
			v.state[cell], n = v.Cells[cell].Lo+n%size, n/size
		}
		if v.passes(s, known) && !agrees(v.eval.Value(next), v.eval.Value(value)) {
			return false
		}
	}
	return true
}

// passes reports whether the state meets the tests of a step that read only some cells.
func (v *surveyor) passes(s *ground.Step, known []int) bool {
	v.eval.At(v.state)
	v.meter.work, v.eval.Work = v.meter.work+1+len(v.testsOf(s))+v.eval.Work, 0
	return !slices.ContainsFunc(v.testsOf(s), func(t test) bool {
		return !slices.ContainsFunc(t.cells, func(cell int) bool { return !slices.Contains(known, cell) }) && !v.eval.Holds(t.Term)
	})
}

func (v *surveyor) testsOf(s *ground.Step) []test {
	if v.tests[s] == nil {
		for _, c := range v.Terms.Conjuncts(s.Enabled) {
			v.tests[s] = append(v.tests[s], test{c, v.Terms.Support(c)})
		}
	}
	return v.tests[s]
}

// substitute has all terms look the cells up in their tables.
func (v *surveyor) substitute(tables map[int]*table) {
	l := newLens(v.Program, v.meter)
	anywhere := v.Terms.Substitution(func(cell *term.Term) *term.Term {
		if t := tables[cell.Value]; t != nil {
			return t.term(l)
		}
		return cell
	})
	for _, s := range slices.Concat(v.Steps, v.Guards) {
		s.Hazards, s.Dilemmas = s.Mapped(anywhere), maps.Clone(s.Dilemmas)
		for _, input := range slices.Sorted(maps.Keys(s.Dilemmas)) {
			s.Dilemmas[input] = anywhere(s.Dilemmas[input])
		}
		if slices.ContainsFunc(s.Reads, func(cell int) bool { return tables[cell] != nil }) {
			v.substituteIn(s, tables, anywhere)
		}
	}
	for _, e := range byPosition(v.Values) {
		v.Values[e].Term, v.Values[e].Hazards = anywhere(v.Values[e].Term), v.Values[e].Mapped(anywhere)
	}
	for _, o := range v.Choices {
		o.Open = anywhere(o.Open)
	}
	v.CanIdle, v.Initial, v.Starting = anywhere(v.CanIdle), anywhere(v.Initial), v.Starting.Mapped(anywhere)
}

// substituteIn puts constants for the cells whose witnesses the guard of a step pins.
func (v *surveyor) substituteIn(s *ground.Step, tables map[int]*table, anywhere func(*term.Term) *term.Term) {
	b, pins := v.Terms, map[int]int{}
	for _, t := range v.testsOf(s) {
		if cell, value, ok := t.Pin(); ok && tables[cell.Value] == nil {
			pins[cell.Value] = value
		}
	}
	here := b.Substitution(func(cell *term.Term) *term.Term {
		if t := tables[cell.Value]; t != nil {
			at, pinned := pins[t.witness]
			if value, possible := t.values[at]; pinned && possible {
				return b.Const(value)
			}
		}
		return anywhere(cell)
	})
	s.Enabled = here(s.Enabled)
	for i, w := range s.Writes {
		s.Writes[i].Value = here(w.Value)
	}
}

// term returns the value of the cell as a choice among constants.
func (t *table) term(l *lens) *term.Term {
	b, start, where := l.Terms, l.Cells[t.cell].Init, map[int]mask{}
	for at, value := range t.values {
		if value != start {
			where[value] |= 1 << (at - l.Cells[t.witness].Lo)
		}
	}
	choice := b.Const(start)
	for _, value := range slices.Sorted(maps.Keys(where)) {
		l.witness = t.witness
		choice = b.Ite(l.among(l.Term(t.witness), where[value]), b.Const(value), choice)
	}
	return choice
}
