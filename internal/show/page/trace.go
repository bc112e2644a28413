package page

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// The types here are the JSON that the page's script reads.

type network struct {
	Agents []agent `json:"agents"`
	Cells  []cell  `json:"cells"`
}

type agent struct {
	Name      string   `json:"name"`
	Cell      int      `json:"cell"`
	Panel     int      `json:"panel"`
	Locations []string `json:"locations"`
}

type cell struct {
	Name string `json:"name"`
	Bool bool   `json:"bool,omitempty"`
}

// A trace has its first state whole and then only changes, which keeps long ones small.
type trace struct {
	Kind     string `json:"kind,omitempty"`
	Start    []int  `json:"start"`
	Steps    []step `json:"steps"`
	Loop     int    `json:"loop"`
	Spurious bool   `json:"spurious"`
	Twin     *trace `json:"twin,omitempty"`
}

type step struct {
	Moves   []move   `json:"moves"`
	Channel string   `json:"channel,omitempty"`
	Idle    bool     `json:"idle,omitempty"`
	Changes [][3]int `json:"changes"` // cell, old value, new value
}

type move struct {
	Agent  int    `json:"agent"`
	Edge   int    `json:"edge"`
	From   int    `json:"from"`
	To     int    `json:"to"`
	Select string `json:"select,omitempty"`
}

func networkOf(m *frontend.Model) network {
	n := network{Agents: make([]agent, len(m.Agents)), Cells: make([]cell, len(m.Cells))}
	for i, a := range m.Agents {
		n.Agents[i] = agent{Name: a.Name, Cell: a.Cell}
		for _, l := range a.Locations {
			n.Agents[i].Locations = append(n.Agents[i].Locations, l.Name)
		}
	}
	for i, c := range m.Cells {
		n.Cells[i] = cell{c.Name, c.Bool}
	}
	return n
}

func traceOf(m *frontend.Model, r verdict.Result) *trace {
	run, kind := report.TraceOf(r), "Trace"
	if run == nil || len(run.States) == 0 {
		return nil
	}
	switch {
	case run.Spurious:
		kind = "Abstract path"
	case r.Fault != nil:
		kind = "The way to the fault"
	case r.Verdict == verdict.False:
		kind = "Counterexample"
	case r.Verdict == verdict.True:
		kind = "Witness"
	}
	t := runOf(m, run)
	t.Kind = kind
	if twins := report.TwinsOf(r); len(twins) > 0 {
		t.Twin = runOf(m, twins[0].Trace)
	}
	return t
}

func runOf(m *frontend.Model, run *verdict.Trace) *trace {
	t := &trace{Start: run.States[0], Steps: make([]step, len(run.Steps)), Loop: run.Loop, Spurious: run.Spurious}
	for i, s := range run.Steps {
		next := i + 1
		if next == len(run.States) {
			next = run.Loop
		}
		t.Steps[i] = stepOf(m, s, run.States[i], run.States[next])
	}
	return t
}

func stepOf(m *frontend.Model, s verdict.Step, before, after verdict.State) step {
	out := step{Moves: []move{}, Idle: s.Idle, Changes: [][3]int{}}
	if s.Channel >= 0 && len(s.Moves) > 0 {
		out.Channel = m.Channels[s.Channel].Name
	}
	for _, mv := range s.Moves {
		e := m.Agents[mv.Agent].Edges[mv.Edge]
		choices := make([]string, len(mv.Select))
		for i, v := range mv.Select {
			choices[i] = fmt.Sprintf("%s = %d", e.Select[i].Name, v)
		}
		out.Moves = append(out.Moves, move{mv.Agent, mv.Edge, e.From, e.To, strings.Join(choices, ", ")})
	}
	for c := range before {
		if before[c] != after[c] {
			out.Changes = append(out.Changes, [3]int{c, before[c], after[c]})
		}
	}
	return out
}
