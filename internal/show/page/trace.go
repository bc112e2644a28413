package page

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// The types here are the JSON that the page's script reads.

type network struct {
	Agents []agent  `json:"agents"`
	Cells  []cell   `json:"cells"`
	Clocks []string `json:"clocks,omitempty"`
}

type agent struct {
	Name  string `json:"name"`
	Cell  int    `json:"cell"`
	Panel int    `json:"panel"`
}

type cell struct {
	Name  string   `json:"name"`
	Names []string `json:"names,omitempty"` // of its values from 0 on, unless they are plain numbers
}

// A trace has its first state whole and then only changes, which keeps long ones small.
type trace struct {
	Kind     string `json:"kind,omitempty"`
	Here     string `json:"here,omitempty"` // what the property reads at the end
	Start    []int  `json:"start"`
	Steps    []step `json:"steps"`
	Loop     int    `json:"loop"`
	Spurious bool   `json:"spurious"`
	Twin     *trace `json:"twin,omitempty"`

	Clocks []string `json:"clocks,omitempty"` // their first values
	Drifts bool     `json:"drifts,omitempty"`
}

type step struct {
	Moves     []move   `json:"moves"`
	Channel   string   `json:"channel,omitempty"`
	Broadcast bool     `json:"broadcast,omitempty"`
	Idle      bool     `json:"idle,omitempty"`
	Changes   [][3]int `json:"changes"` // cell, old value, new value

	// These are empty without time.
	Wait   string   `json:"wait,omitempty"`   // before the step; empty for none
	Time   string   `json:"time,omitempty"`   // since the start
	Clocks []string `json:"clocks,omitempty"` // their values after the step
	Sets   []set    `json:"sets,omitempty"`
	Last   bool     `json:"last,omitempty"` // it is no step, but the wait with which the run ends
}

type set struct {
	Clock int    `json:"clock"`
	From  string `json:"from"`
}

type move struct {
	Agent  int    `json:"agent"`
	Edge   int    `json:"edge"`
	From   int    `json:"from"`
	To     int    `json:"to"`
	Select string `json:"select,omitempty"`
}

func networkOf(m *frontend.Model) network {
	n := network{Agents: make([]agent, len(m.Agents)), Cells: make([]cell, len(m.Cells)), Clocks: report.ClockNames(m)}
	for i, a := range m.Agents {
		n.Agents[i] = agent{Name: a.Name, Cell: a.Cell}
	}
	for i, c := range m.Cells {
		n.Cells[i] = cell{Name: c.Name, Names: report.ValueNames(c)}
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
	t.Kind, t.Here = kind, report.Here(m, r)
	if twins := report.TwinsOf(r); len(twins) > 0 {
		t.Twin = runOf(m, twins[0].Trace)
	}
	return t
}

func runOf(m *frontend.Model, run *verdict.Trace) *trace {
	t := &trace{Start: run.States[0], Steps: []step{}, Loop: run.Loop, Spurious: run.Spurious, Drifts: report.Drifts(m, run)}
	if run.Clocks != nil {
		t.Clocks = texts(run.Clocks[0])
	}
	if report.Rests(run) {
		t.Loop = -1
	}
	machine, time := explicit.New(m), new(big.Rat)
	add := func(p report.Passage, last bool) {
		s := stepOf(m, p)
		if p.Delay != nil {
			s.Time, s.Last = time.Add(time, p.Delay).RatString(), last
		}
		t.Steps = append(t.Steps, s)
	}
	for i := range run.Steps {
		add(report.PassageOf(machine, run, i), false)
	}
	if end := report.LastWait(machine, run); end.Waits() {
		add(end, true)
	}
	return t
}

func texts(times []*big.Rat) (all []string) {
	for _, t := range times {
		all = append(all, t.RatString())
	}
	return all
}

func stepOf(m *frontend.Model, s report.Passage) step {
	out := step{Moves: []move{}, Idle: s.Idle, Changes: [][3]int{}, Clocks: texts(s.After)}
	if s.Channel >= 0 && len(s.Moves) > 0 {
		out.Channel, out.Broadcast = m.Channels[s.Channel].Name, m.Channels[s.Channel].Broadcast
	}
	for _, mv := range s.Moves {
		e := m.Agents[mv.Agent].Edges[mv.Edge]
		choices := make([]string, len(mv.Select))
		for i, v := range mv.Select {
			choices[i] = fmt.Sprintf("%s = %s", e.Select[i].Name, e.Select[i].Type.Enum.Spell(v))
		}
		out.Moves = append(out.Moves, move{mv.Agent, mv.Edge, e.From, e.To, strings.Join(choices, ", ")})
	}
	for c := range s.From {
		if s.From[c] != s.To[c] {
			out.Changes = append(out.Changes, [3]int{c, s.From[c], s.To[c]})
		}
	}
	if s.Waits() {
		out.Wait = s.Delay.RatString()
	}
	for _, clock := range s.Set {
		out.Sets = append(out.Sets, set{clock, s.Before[clock].RatString()})
	}
	return out
}
