package simulate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

// maxBranches is the most runs that are followed at once. There is more than one only where the
// model has gained a choice that the trace says nothing about.
const maxBranches = 10_000

// A branch is a run that fits a trace so far.
type branch struct {
	explicit.Transition
	parent *branch
}

// Replay follows a saved trace as far as the model can, and reports whether that is to its end.
// If not, it names the first step that does not fit, and the run ends just before that step.
func (s *Simulator) Replay(t *tracefile.Trace) (fits bool) {
	r := &replay{Simulator: s, saved: t, cells: map[string]int{}}
	for i, cell := range s.model.Cells {
		r.cells[cell.Name] = i
	}
	last, misfit := r.follow()
	s.run = runTo(last)
	shown := s.run
	if misfit == "" && t.Loop != nil {
		shown.States, shown.Loop = shown.States[:len(shown.States)-1], *t.Loop
	}
	report.Trace(s.out, s.model, &shown)
	if gone := r.gone(); len(gone) > 0 && len(gone) < len(t.States[0]) {
		s.out.Line(console.Bold.Of("  note "), console.Plain.Of("ignored, since the model has lost them: "+report.List(gone)))
	}
	if misfit != "" {
		s.out.Line(console.Red.Of(misfit))
		return false
	}
	if _, fault := s.machine.Successors(s.state()); fault != nil {
		s.faults.Fault(fault)
	}
	text := "the trace fits the model"
	if t.Spurious {
		text = "the model can make the moves of this abstract trace; its values were not compared"
	}
	s.out.Line(console.Green.Of(text))
	return true
}

func runTo(last *branch) verdict.Trace {
	run := verdict.Trace{Loop: -1}
	for b := last; b != nil; b = b.parent {
		run.States = append(run.States, b.To)
		if b.parent != nil {
			run.Steps = append(run.Steps, b.Step)
		}
	}
	slices.Reverse(run.States)
	slices.Reverse(run.Steps)
	return run
}

type replay struct {
	*Simulator
	saved *tracefile.Trace
	cells map[string]int
}

// follow returns the longest run that fits, and why it is not the whole trace.
func (r *replay) follow() (last *branch, misfit string) {
	front, reason := r.begin()
	if len(front) == 0 {
		return &branch{Transition: explicit.Transition{To: r.starts[0]}}, "the first state does not fit: " + reason
	}
	for i, step := range r.saved.Steps {
		next, reason := r.advance(front, i)
		if len(next) == 0 {
			return front[0], fmt.Sprintf("step %d does not fit: %s: %s", i+1, report.Describe(step), reason)
		}
		front = next
	}
	return front[0], ""
}

// begin returns the initial states that agree with the first saved state.
func (r *replay) begin() (front []*branch, reason string) {
	first := r.saved.States[0]
	if len(r.gone()) == len(first) {
		return nil, "the model has none of its agents and variables"
	}
	// The saved state may lie beyond the initial states that were listed.
	wanted := slices.Clone(r.starts[0])
	for _, v := range first {
		if i, ok := r.cells[v.Name]; ok && r.model.Cells[i].Free {
			wanted[i] = v.Number
		}
	}
	for _, state := range append([]verdict.State{wanted}, r.starts...) {
		if r.difference(state, first) == "" && r.machine.IsInitial(state) {
			front = append(front, &branch{Transition: explicit.Transition{To: state}})
		}
	}
	if reason = r.difference(wanted, first); reason == "" {
		reason = "it is not an initial state"
	}
	return front, reason
}

// advance extends the branches by saved step i, or says why none can be.
func (r *replay) advance(front []*branch, i int) (next []*branch, reason string) {
	step, target := r.saved.Steps[i], i+1
	closes := target == len(r.saved.States)
	if closes {
		target = *r.saved.Loop
	}
	seen := map[string]bool{}
	for _, b := range front {
		for _, t := range r.options(b.To, step) {
			extended := &branch{t, b}
			why := r.difference(t.To, r.saved.States[target])
			if why == "" && closes && !r.saved.Spurious && !slices.Equal(t.To, runTo(b).States[target]) {
				why = "the loop does not close"
			}
			if why != "" {
				reason = "after it, " + why
			} else if key := fmt.Sprint(t.To); !seen[key] && len(next) < maxBranches {
				seen[key] = true
				next = append(next, extended)
			}
		}
	}
	if len(next) == 0 && reason == "" {
		reason = r.obstacle(front[0].To, step)
	}
	return next, reason
}

// options returns the steps of a state that have the names of a saved one.
func (r *replay) options(state verdict.State, saved tracefile.Step) []explicit.Transition {
	next, _ := r.machine.Successors(state)
	if len(saved.Moves) == 0 && (len(next) == 0 || saved.Idle && r.machine.CanIdle(state)) {
		return []explicit.Transition{{Step: verdict.Step{Channel: -1, Idle: saved.Idle}, To: state}}
	}
	return slices.DeleteFunc(next, func(t explicit.Transition) bool {
		step := tracefile.NameStep(r.model, t.Step)
		return step.Channel != saved.Channel || !slices.EqualFunc(byAgent(step.Moves), byAgent(saved.Moves), sameMove)
	})
}

// byAgent sorts the receivers by name, since the system line may have been reordered.
func byAgent(moves []tracefile.Move) []tracefile.Move {
	if len(moves) > 2 {
		moves = slices.Clone(moves)
		slices.SortFunc(moves[1:], func(a, b tracefile.Move) int { return strings.Compare(a.Agent, b.Agent) })
	}
	return moves
}

// sameMove compares only the select names that both moves have.
func sameMove(a, b tracefile.Move) bool {
	for _, v := range a.Select {
		if slices.ContainsFunc(b.Select, func(w tracefile.Value) bool { return w.Name == v.Name && w != v }) {
			return false
		}
	}
	return a.Agent == b.Agent && a.From == b.From && a.To == b.To
}

// difference names the first cell on which a state and a saved one disagree; it is empty if there
// is none. The variables of a spurious trace are not compared, since some were hidden.
func (r *replay) difference(state verdict.State, saved tracefile.Values) string {
	named := tracefile.NameState(r.model, state)
	for _, want := range saved {
		i, ok := r.cells[want.Name]
		if ok && named[i] != want && (!r.saved.Spurious || want.Location != "") {
			return fmt.Sprintf("%s is %s, but the trace has %s", want.Name, named[i], want)
		}
	}
	return ""
}

// obstacle says why a state has no step with the names of a saved one.
func (r *replay) obstacle(state verdict.State, step tracefile.Step) string {
	switch {
	case len(step.Moves) == 0 && step.Idle:
		return "the model cannot idle here"
	case len(step.Moves) == 0:
		return "the model has a step here"
	}
	for _, move := range step.Moves {
		i := slices.IndexFunc(r.model.Agents, func(a *frontend.Agent) bool { return a.Name == move.Agent })
		if i < 0 {
			return "the model has no agent " + move.Agent
		}
		agent := r.model.Agents[i]
		if !slices.ContainsFunc(agent.Edges, func(e *frontend.Edge) bool {
			return agent.Locations[e.From].Name == move.From && agent.Locations[e.To].Name == move.To
		}) {
			return fmt.Sprintf("%s has no edge from %s to %s", move.Agent, move.From, move.To)
		}
	}
	if _, fault := r.machine.Successors(state); fault != nil {
		return "it is not possible here, where the model has a fault: " + fault.Error()
	}
	return "it is not enabled here"
}

// gone returns the names in the trace that the model does not have.
func (r *replay) gone() []string {
	var names []string
	for _, v := range r.saved.States[0] {
		if _, ok := r.cells[v.Name]; !ok {
			names = append(names, v.Name)
		}
	}
	return names
}
