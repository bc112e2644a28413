package report

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

// How many of the cells in which two states differ are shown.
const (
	maxDifferences = 6 // for the first twin
	maxInChain     = 3 // for each further one
)

// A Likeness says in words what agents cannot tell apart where a trace ends.
type Likeness struct {
	Lead        string
	Differences []Difference // between the last states of the trace and its first twin
	More        string       // counts the differences that are left out
	Chain       []string     // a sentence for each further twin
}

// A Difference is a cell with its value in two states.
type Difference struct{ Name, InRun, InTwin string }

// TwinsOf returns those twins of a result that can be shown: a chain ends where a run is missing.
func TwinsOf(r verdict.Result) []verdict.Twin {
	if r.Trace == nil {
		return nil
	}
	if i := slices.IndexFunc(r.Twins, func(t verdict.Twin) bool { return t.Trace == nil }); i >= 0 {
		return r.Twins[:i]
	}
	return r.Twins
}

// NewLikeness words the twins of a result, or returns nil if it has none.
func NewLikeness(m *frontend.Model, r verdict.Result) *Likeness {
	twins := TwinsOf(r)
	if len(twins) == 0 {
		return nil
	}
	states := "the two last states"
	if stepless(r.Trace, twins[0].Trace) {
		states = "two initial states"
	}
	l := &Likeness{Lead: observers(m, twins[0]) + " cannot tell " + states + " apart"}
	here, there := last(r.Trace), last(twins[0].Trace)
	cells := differing(m, r.Property, here, there)
	if len(cells) > maxDifferences+1 {
		cells, l.More = cells[:maxDifferences], Several(len(cells)-maxDifferences, "more difference")
	}
	for _, i := range cells {
		cell := m.Cells[i]
		l.Differences = append(l.Differences, Difference{cell.Name, Value(cell, here[i]), Value(cell, there[i])})
	}
	for i, twin := range twins[1:] {
		l.Chain = append(l.Chain, link(m, r.Property, last(twins[i].Trace), twin))
	}
	return l
}

// link says how a further twin follows from the last state of the one before.
func link(m *frontend.Model, p *frontend.Property, before verdict.State, twin verdict.Twin) string {
	text, state := observers(m, twin)+" cannot tell that from an initial state", last(twin.Trace)
	if n := len(twin.Trace.Steps); n > 0 {
		text = fmt.Sprintf("%s cannot tell that from a state after %s", observers(m, twin), Several(n, "step"))
	}
	var facts []string
	for _, i := range differing(m, p, before, state) {
		facts = append(facts, fact(m.Cells[i], state[i]))
	}
	if len(facts) == 0 {
		return text
	}
	return text + " in which " + prose(capped(facts, maxInChain))
}

func observers(m *frontend.Model, twin verdict.Twin) string {
	if len(twin.Agents) == 1 {
		return m.Agents[twin.Agents[0]].Name
	}
	return List(agentNames(m, twin.Agents)) + " together"
}

func agentNames(m *frontend.Model, agents []int) (names []string) {
	for _, a := range agents {
		names = append(names, m.Agents[a].Name)
	}
	return names
}

func last(t *verdict.Trace) verdict.State { return t.States[len(t.States)-1] }

func stepless(run, twin *verdict.Trace) bool { return len(run.Steps)+len(twin.Steps) == 0 }

// differing returns the cells in which two states differ, first those that the property reads in either.
func differing(m *frontend.Model, p *frontend.Property, a, b verdict.State) []int {
	e := newExplainer(m, a)
	for _, e.state = range []verdict.State{a, b} {
		for _, atom := range tree.Atoms(p) {
			e.explain(atom)
		}
	}
	e.note(0, len(m.Cells))
	return slices.DeleteFunc(e.cells, func(i int) bool { return a[i] == b[i] })
}

// runs prints a trace beside its twin.
func (p *Results) runs(run, twin *verdict.Trace) {
	if stepless(run, twin) && !run.Spurious && !twin.Spurious {
		return // the differences tell all
	}
	written := func(title string, t *verdict.Trace) (c column) {
		if len(t.Steps) == 0 {
			title += ", which takes no step"
		}
		c.Line(console.Bold.Of("  " + title))
		Trace(&c, p.Model, t)
		return c
	}
	printBeside(p.To, p.Columns, written("the run", run), written("its twin", twin))
}

func (p *Results) likeness(r verdict.Result) {
	l := NewLikeness(p.Model, r)
	if l == nil {
		return
	}
	p.remark("alike", l.Lead)
	if len(l.Differences) > 0 {
		rows := [][]string{{"they differ in", "run", "twin"}}
		for _, d := range l.Differences {
			rows = append(rows, []string{d.Name, d.InRun, d.InTwin})
		}
		p.To.Table("    ", rows)
	}
	if l.More != "" {
		p.To.Line(console.Faint.Of("    ... " + l.More))
	}
	for _, sentence := range l.Chain {
		p.remark("then", sentence)
	}
}
