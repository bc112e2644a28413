package ground

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/limits"
)

// Options tell what to ground beside the steps, and how.
type Options struct {
	Exprs  []*frontend.Expr // expressions that change nothing
	Merges []*frontend.Hide
	Cast   Cast

	Switches *tuning.Switches
	Assumed  *Assumptions
	// Proved marks cells that get no assumed range, because their values will not be followed.
	Proved map[int]bool
	// Declared marks cells that keep their declared range if it is small. If there are any, so do
	// all that steps read, since a local domain takes those to have any value of their types.
	Declared map[int]bool

	// Timed asks for the Timing of a program even if nothing is left that tests a clock.
	Timed bool
	// Postpone makes Calls of the calls in Exprs, for a search that lists its states.
	Postpone bool
	// Spelt, unless it is 0, asks for steps that have no inputs: a broadcast becomes a step for each
	// choice of its receivers, of which there may be so many.
	Spelt int
	// Poll is called often, with the work since the last call and the memory in use.
	// An error from it ends the work.
	Poll func(work int, bytes int64) error
}

// Ground grounds a model, with ranges that are inferred from its steps.
func Ground(m *frontend.Model, o Options) (p *Program, err error) {
	err = halt.Catch(func() { p = ground(m, o) })
	return p, err
}

func ground(m *frontend.Model, o Options) *Program {
	r := newRanges(m, o)
	for {
		g := newGrounder(m, o, r.current)
		if g.groundSteps(); r.adjust(g) {
			continue
		}
		if g.wantsSplit {
			g = newGrounder(m, o, r.current)
			g.splits = true
			g.groundSteps()
		}
		g.groundRest()
		return g.Program
	}
}

// A grounder grounds a model once, with given ranges.
type grounder struct {
	*Program
	Options

	committed          int                  // the Committed cell; -1 if there is none
	watchers           map[int][]int        // by cell: the agents with an invariant that reads it
	choosers           map[*term.Term][]int // by index: the cells that it depends on
	inputs             map[input]int
	splits, wantsSplit bool // steps are split on indices only once the ranges are known
	ranked             bool // steps differ in priority

	written  map[int]interval // by cell: what steps would write, were its range no limit
	urgent   *term.Term       // a step on an urgent channel has its guards true
	drafts   []*draft
	clocks   clockNotes
	closures closures
	doing    frontend.Pos // the edge or expression at hand
	nextPoll int
	tried    int // the work of all trials

	store map[int]*term.Term // the executor's tables
	names map[*frontend.Var]place
}

// An input is named by its select variable, or by the agent and the number of its options.
type input struct {
	selected       *frontend.Var
	agent, options int
}

func newGrounder(m *frontend.Model, o Options, ranges []interval) *grounder {
	g := &grounder{
		Program: &Program{Model: m, Terms: term.NewBuilder(o.Switches), Tuning: o.Switches, Seen: o.Cast.Seen}, Options: o, committed: -1,
		watchers: map[int][]int{}, inputs: map[input]int{}, choosers: map[*term.Term][]int{}, written: map[int]interval{},
	}
	g.urgent, g.clocks = g.Terms.False, clockNotes{map[*frontend.Location]Ceilings{}, map[*frontend.Edge][]int{}}
	for i, c := range m.Cells {
		cell := Cell{Lo: ranges[i].lo, Hi: ranges[i].hi, Init: min(max(c.Init, ranges[i].lo), ranges[i].hi), Free: c.Free, Agent: -1}
		if c.Agent != nil {
			cell.Agent = c.Agent.Index
		}
		if c.Var == nil {
			cell.Role = Location
		}
		g.Cells = append(g.Cells, cell)
	}

	count := Cell{Role: Committed, Agent: -1}
	for _, a := range m.Agents {
		if slices.ContainsFunc(a.Locations, func(l *frontend.Location) bool { return l.Committed }) {
			count.Hi++
		}
		if a.Locations[m.Cells[a.Cell].Init].Committed {
			count.Init++
		}
		g.ranked = g.ranked || a.Priority != m.Agents[0].Priority
	}
	if count.Hi > 0 && g.Tuning.Take(tuning.CountCommitted) {
		g.committed, g.Cells = len(g.Cells), append(g.Cells, count)
	}
	for _, c := range m.Channels {
		g.ranked = g.ranked || c.Priority != m.DefaultPriority
	}
	return g
}

func (g *grounder) input(name input, agent, lo, hi int) int {
	if _, ok := g.inputs[name]; !ok {
		g.inputs[name] = len(g.Cells)
		g.Cells = append(g.Cells, Cell{Role: Input, Lo: lo, Hi: hi, Init: lo, Agent: agent})
	}
	return g.inputs[name]
}

// calm returns the condition that no agent is in a committed location.
func (x *executor) calm() *term.Term {
	if x.g.committed >= 0 {
		return x.Eq(x.before(x.g.committed), x.False)
	}
	calm := x.True
	if x.g.Tuning.On(tuning.CountCommitted) { // so no location is committed
		return calm
	}
	for _, a := range x.g.Model.Agents {
		for i, l := range a.Locations {
			if l.Committed {
				calm = x.And(calm, x.Not(x.Eq(x.before(a.Cell), x.Const(i))))
			}
		}
	}
	return calm
}

func (x *executor) at(a *frontend.Agent, location int) *term.Term {
	return x.Eq(x.held(a.Cell), x.Const(location))
}

func (g *grounder) groundRest() {
	if g.refuseBlindGuards(); g.ranked {
		g.prioritise()
	}
	for _, d := range g.drafts {
		g.Steps = append(g.Steps, g.finished(d))
	}

	x := g.executor(nil)
	g.CanIdle = x.And(x.calm(), x.Not(g.urgent))
	for _, a := range g.Model.Agents {
		for i, l := range a.Locations {
			if l.Urgent {
				g.CanIdle = x.And(g.CanIdle, x.Not(x.at(a, i)))
			}
		}
	}

	g.Values, g.Calls = map[*frontend.Expr]*Value{}, map[int]*Call{}
	for _, e := range g.Exprs {
		g.doing, x = e.Pos, g.executorOf(nil, func(x *executor) { x.asked(e) })
		x.asking = g.Postpone
		t := x.asked(e)
		g.Values[e] = &Value{t, x.hazards}
	}
	g.Program.Merges = map[*frontend.Hide]Write{}
	for _, h := range g.Options.Merges {
		g.doing = h.Pos
		t := g.total(h.Into)
		g.Program.Merges[h] = Write{len(g.Cells), t}
		merged := Cell{Role: Merged, Lo: t.Lo, Hi: t.Hi, Init: t.Lo, Agent: g.Cells[h.Cells[0]].Agent}
		g.Cells = append(g.Cells, merged)
	}
	g.groundInitial()
	g.groundTiming()
}

// total evaluates a merged variable. α is defined on every state, so where the expression faults
// the variable is 0. No search will check the assumptions here, so none are made.
func (g *grounder) total(m *frontend.Merge) *term.Term {
	for {
		x := g.executor(nil)
		t := x.scalar(m.Value)
		if len(x.hazards.escapes) == 0 {
			return x.Ite(x.hazards.Fault, x.False, t)
		}
		halt.On(g.Assumed.unroll(g.Tuning, x.hazards.escapes[0].loop))
	}
}

// tick counts work, and ends it at a limit.
func (x *executor) tick(work int) {
	const termBytes, stepBytes, pollInterval = 200, 1000, 1 << 14
	const termWork = 25 // a new term takes about as long as so many operations on constants
	g := x.g
	if x.work += work; x.work+termWork*(x.Len()-x.firstTerm) > limits.Execution {
		g.refuse("this code takes more than the limit of %d operations to spell out", limits.Execution)
	}
	if g.nextPoll -= work; g.nextPoll < 0 && g.Poll != nil {
		g.nextPoll = pollInterval
		halt.On(g.Poll(pollInterval, int64(x.Len())*termBytes+int64(len(g.drafts))*stepBytes))
	}
}

func (g *grounder) refuse(format string, args ...any) {
	halt.With(&frontend.Error{Pos: g.doing, Message: fmt.Sprintf(format, args...)})
}
