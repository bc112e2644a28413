package reduce

// This file resets variables where they are dead: where the value of some witness, a location or a
// flag of any agent, shows that they are written before they are read again.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Death says that a cell is dead at some values of a witness.
type Death struct {
	Cell, Witness int
	at            mask
}

// Values returns those of the witness, less its least, at which the cell is dead.
func (d Death) Values() []int { return slices.Collect(d.at.members()) }

func stepTerms(s *ground.Step) []*term.Term {
	terms := append(hazardTerms(&s.Hazards), choices(s)...)
	for _, w := range s.Writes {
		terms = append(terms, w.Value)
	}
	return terms
}

// A flow says that a cell's value goes into another's, in a step from some values of the witness.
type flow struct {
	step     *ground.Step
	from, to int
	at       mask
}

type autopsy struct {
	*lens
	touching [][]*ground.Step // by cell
	reading  map[*ground.Step][]int
	readers  []int // by cell: the number of steps that read it
	mortal   []bool
}

// resetDead makes the steps reset the cells that they leave dead. It returns where they are.
func resetDead(p *ground.Program, m *meter) (deaths []Death) {
	n := len(p.Cells)
	a := &autopsy{lens: newLens(p, m), touching: make([][]*ground.Step, n), reading: map[*ground.Step][]int{}, readers: make([]int, n), mortal: make([]bool, n)}
	for cell, c := range p.Cells {
		a.mortal[cell] = c.Role == ground.Variable && c.Bits() > 0
	}
	for _, cell := range p.Terms.Support(observed(p)...) {
		a.mortal[cell] = false
	}
	for _, s := range slices.Concat(p.Steps, p.Guards) {
		a.reading[s] = p.Terms.Support(stepTerms(s)...)
		for _, cell := range a.reading[s] {
			a.readers[cell]++
			a.touching[cell] = append(a.touching[cell], s)
		}
		for _, w := range s.Writes {
			if _, read := slices.BinarySearch(a.reading[s], w.Cell); !read {
				a.touching[w.Cell] = append(a.touching[w.Cell], s)
			}
		}
	}
	for cell, c := range p.Cells {
		if canWitness(c) && !m.spent() {
			deaths = append(deaths, a.deathsBy(cell)...)
		}
	}
	if deaths = acyclic(p, deaths); len(deaths) == 0 || !p.Tuning.Take(tuning.ResetDead) {
		return nil
	}
	a.reset(deaths)
	return deaths
}

// deathsBy is a backward analysis of liveness on the values of a witness, with all other cells free.
func (a *autopsy) deathsBy(witness int) (deaths []Death) {
	steps, readers := a.touching[witness], map[int]int{}
	for _, s := range steps {
		a.meter.work += len(a.reading[s])
		for _, cell := range a.reading[s] {
			readers[cell]++
		}
	}
	live := map[int]mask{} // of the candidates; a step that does not touch the witness reads at any value
	for cell, n := range readers {
		if a.mortal[cell] && cell != witness && n == a.readers[cell] {
			live[cell] = 0
		}
	}
	if len(live) == 0 {
		return nil
	}
	a.focus(witness)
	flows := a.flows(steps, live)
	for grown := true; grown; {
		grown, a.meter.work = false, a.meter.work+len(flows)
		for _, f := range flows {
			after, candidate := live[f.to]
			for at := range (f.at &^ live[f.from]).members() {
				if !candidate || a.next(f.step, at)&after != 0 {
					live[f.from], grown = live[f.from]|1<<at, true
				}
			}
		}
	}
	for _, cell := range slices.Sorted(maps.Keys(live)) {
		if live[cell] != a.all {
			deaths = append(deaths, Death{cell, witness, a.all &^ live[cell]})
		}
	}
	return deaths
}

// flows returns those from the candidates, and makes them live where they decide something.
func (a *autopsy) flows(steps []*ground.Step, live map[int]mask) (flows []flow) {
	decides := func(t *term.Term, at mask) {
		a.reads(t, at, func(cell int, at mask) {
			if _, candidate := live[cell]; candidate {
				live[cell] |= at
			}
		})
	}
	a.seen.forget()
	for _, s := range steps {
		for _, t := range append(choices(s), s.Fault, s.Escape, s.Alarm) {
			decides(t, a.all)
		}
		s.Told(func(when, t *term.Term) { decides(t, a.truth(when).holds) })
	}
	candidates := slices.DeleteFunc(slices.Sorted(maps.Keys(live)), func(cell int) bool { return live[cell] == a.all })
	if len(candidates) == 0 {
		return nil
	}
	for _, s := range steps {
		enabled := a.truth(s.Enabled).holds
		for _, w := range s.Writes {
			a.seen.forget()
			a.reads(w.Value, enabled, func(cell int, at mask) {
				if known, candidate := live[cell]; candidate && at&^known != 0 {
					flows = append(flows, flow{s, cell, w.Cell, at})
				}
			})
		}
		for i := 0; s.Written(a.witness) != nil && i < len(candidates); i++ {
			if cell := candidates[i]; s.Written(cell) == nil {
				flows = append(flows, flow{s, cell, cell, enabled})
			}
		}
	}
	return flows
}

// acyclic drops deaths so that no two cells are reset each on the word of the other. The resets of a
// step can then be made one after the other, each while its witness still has its value.
func acyclic(p *ground.Program, deaths []Death) []Death {
	witnesses := map[int]bool{}
	for _, d := range deaths {
		witnesses[d.Witness] = true
	}
	return slices.DeleteFunc(deaths, func(d Death) bool {
		return witnesses[d.Cell] && p.Cells[d.Witness].Role != ground.Location && d.Witness > d.Cell
	})
}

func (a *autopsy) reset(deaths []Death) {
	b := a.Terms
	dead := map[*ground.Step]map[int]*term.Term{} // by cell: where a step leaves it so
	for i, d := range deaths {
		if i == 0 || d.Witness != deaths[i-1].Witness {
			a.focus(d.Witness)
		}
		a.Cells[d.Cell].Reset = true
		note := func(s *ground.Step) {
			if c := a.leavesDead(s, d); c != b.False {
				if dead[s] == nil {
					dead[s] = map[int]*term.Term{}
				}
				dead[s][d.Cell] = b.Or(cmp.Or(dead[s][d.Cell], b.False), c)
			}
		}
		for _, s := range a.touching[d.Cell] {
			if s.Written(d.Cell) != nil {
				note(s)
			}
		}
		for _, s := range a.touching[d.Witness] {
			if s.Written(d.Cell) == nil && s.Written(d.Witness) != nil {
				note(s)
			}
		}
	}
	for _, s := range a.Steps {
		var writes []ground.Write
		for _, cell := range slices.Sorted(maps.Keys(dead[s])) {
			writes = append(writes, ground.Write{Cell: cell, Value: b.Ite(dead[s][cell], b.Const(a.Cells[cell].Init), cmp.Or(s.Written(cell), a.Term(cell)))})
		}
		s.Writes = append(slices.DeleteFunc(s.Writes, func(w ground.Write) bool { return dead[s][w.Cell] != nil }), writes...)
		s.Revise(b)
	}
}

// leavesDead returns where a step has to reset a cell: it writes it or ends its life, and it is then dead.
func (a *autopsy) leavesDead(s *ground.Step, d Death) *term.Term {
	var after, ending mask
	for at := range a.truth(s.Enabled).holds.members() {
		next := a.next(s, at)
		if after |= next; d.at>>at&1 == 0 || s.Written(d.Cell) != nil {
			ending |= next & d.at
		}
	}
	switch {
	case ending == 0:
		return a.Terms.False
	case after&^d.at == 0:
		return a.Terms.True
	}
	return a.among(cmp.Or(s.Written(d.Witness), a.Term(d.Witness)), d.at)
}
