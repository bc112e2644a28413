package simulate

import (
	"cmp"
	"fmt"
	"math/big"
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
	delay   *big.Rat // before the step
	elapsed *big.Rat // with that delay
	parent  *branch
	knot    verdict.State // where the loop starts, once the branch has passed that
}

func (b *branch) extended(delay *big.Rat, t explicit.Transition) *branch {
	return &branch{Transition: t, delay: delay, elapsed: plus(b.elapsed, delay), parent: b, knot: b.knot}
}

// Replay follows a saved trace as far as the model can, and reports whether that is to its end.
// If not, it names the first step that does not fit, and the run ends just before that step.
func (s *Simulator) Replay(t *tracefile.Trace) (fits bool) {
	r := &replay{Simulator: s, saved: t, cells: map[string]int{}, timed: t.Timed() || s.model.Timed}
	for i, cell := range s.model.Cells {
		r.cells[cell.Name] = i
	}
	last, misfit := r.search()
	s.run = r.runTo(last)
	shown := s.Run()
	if misfit == "" && t.Loop != nil {
		shown = s.run.lasso(*t.Loop)
	} else if misfit == "" && t.Timed() {
		s.run.wait(t.Delays[len(t.Steps)].Rat)
	}
	report.Trace(s.out, s.model, shown)
	for _, note := range r.notes(shown) {
		s.out.Line(console.Bold.Of("  note "), console.Plain.Of(note))
	}
	if report.Rests(shown) {
		s.run.undo(1) // nothing could follow a wait that never ends
		s.run.wait(last.delay)
	}
	if misfit != "" {
		s.out.Line(console.Red.Of(misfit))
		return false
	}
	if _, fault := s.now().Successors(s.state()); fault != nil {
		s.faults.Fault(fault)
	}
	text := "the trace fits the model"
	if t.Spurious {
		text = "the model can make the moves of this abstract trace; its values were not compared"
	}
	s.out.Line(console.Green.Of(text))
	return true
}

type replay struct {
	*Simulator
	saved *tracefile.Trace
	cells map[string]int
	timed bool // the trace or the model has time

	width    int  // the most branches to follow
	narrowed bool // there were more
}

func (r *replay) notes(shown *verdict.Trace) (notes []string) {
	if gone := r.gone(); len(gone) < len(r.saved.States[0]) {
		if gone = append(gone, r.goneClocks()...); len(gone) > 0 {
			notes = append(notes, "ignored, since the model has lost them: "+report.List(gone))
		}
	}
	if r.timed && !r.saved.Timed() {
		notes = append(notes, "the trace has no delays, so each step was taken early; other delays were not tried")
	}
	if report.Drifts(r.model, shown) {
		notes = append(notes, "the loop does not bring the clocks back, and only its first round was replayed")
	}
	return notes
}

func (r *replay) runTo(last *branch) run {
	var path []*branch
	for b := last; b != nil; b = b.parent {
		path = append(path, b)
	}
	slices.Reverse(path)
	run := newRun(path[0].To, path[0].Clocks, r.timed)
	for _, b := range path[1:] {
		run.take(b.delay, b.Transition)
	}
	return run
}

func (r *replay) root(state verdict.State) *branch {
	return &branch{Transition: explicit.Transition{To: state, Clocks: r.machine.Clocks()}, elapsed: new(big.Rat)}
}

// search returns the longest run that fits, and why it is not the whole trace. Branches may multiply
// with each step though the first one fits, so it follows many only where few have failed.
func (r *replay) search() (last *branch, misfit string) {
	for r.width = 1; ; r.width *= 10 {
		r.narrowed = false
		if last, misfit = r.follow(); misfit == "" || !r.narrowed || r.width >= maxBranches {
			return last, misfit
		}
	}
}

// follow is search within the width at hand.
func (r *replay) follow() (last *branch, misfit string) {
	front, reason := r.begin()
	if len(front) == 0 {
		return r.root(r.starts[0]), "the first state does not fit: " + reason
	}
	for i, step := range r.saved.Steps {
		next, reason := r.advance(front, i)
		if len(next) == 0 {
			return front[0], fmt.Sprintf("step %d does not fit: %s: %s", i+1, report.Describe(step, r.timed), reason)
		}
		front = next
	}
	if i := slices.IndexFunc(front, func(b *branch) bool { return r.saved.Loop != nil || r.overlong(b, len(r.saved.Steps)) == "" }); i >= 0 {
		return front[i], ""
	}
	return front[0], "the last wait does not fit: " + r.overlong(front[0], len(r.saved.Steps))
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
			wanted[i] = numberOf(v, r.model.Cells[i].Enum)
		}
	}
	for _, state := range append([]verdict.State{wanted}, r.starts...) {
		if r.difference(state, first) == "" && r.machine.IsInitial(state) {
			front = append(front, r.root(state))
		}
	}
	if reason = r.difference(wanted, first); reason == "" {
		reason = "it is not an initial state"
	}
	return front, reason
}

// advance extends the branches by saved step i, or says why none can be.
func (r *replay) advance(front []*branch, i int) (next []*branch, reason string) {
	target := i + 1
	closes := target == len(r.saved.States)
	if closes {
		target = *r.saved.Loop
	}
	seen := map[string]bool{}
	for _, b := range front {
		if r.saved.Loop != nil && i == *r.saved.Loop {
			b.knot = b.To
		}
		for _, t := range r.options(b, i) {
			why := cmp.Or(r.difference(t.To, r.saved.States[target]), r.differenceOfClocks(t.Clocks, i+1))
			if why == "" && closes && !r.saved.Spurious && !slices.Equal(t.To, b.knot) {
				why = "the loop does not close"
			}
			if why != "" {
				reason = "after it, " + why
			} else if key := fmt.Sprint(t.To, t.Clocks); !seen[key] {
				seen[key] = true
				next = append(next, t)
			}
		}
		if len(next) > r.width {
			break
		}
	}
	if len(next) == 0 && reason == "" {
		reason = cmp.Or(r.overlong(front[0], i), r.obstacle(front[0], i))
	}
	if len(next) > r.width {
		next, r.narrowed = next[:r.width], true
	}
	return next, reason
}

// options extends a branch by each step that has the delay and the names of saved step i.
func (r *replay) options(b *branch, i int) (next []*branch) {
	if r.overlong(b, i) != "" {
		return nil
	}
	saved, delay := r.saved.Steps[i], r.delayOf(b, i)
	at := after(r.machine.At(b.Clocks), delay)
	if len(saved.Moves) == 0 && r.rests(at, b.To, saved.Idle) {
		return []*branch{b.extended(delay, explicit.Transition{Step: verdict.Step{Channel: -1, Idle: saved.Idle}, To: b.To, Clocks: at.Clocks()})}
	}
	isSaved := func(move verdict.Move) bool {
		named := tracefile.NameMove(r.model, move)
		return slices.ContainsFunc(saved.Moves, func(m tracefile.Move) bool { return sameMove(named, m) })
	}
	for _, t := range at.Among(b.To, isSaved) {
		if r.matches(t.Step, saved) {
			next = append(next, b.extended(delay, t))
		}
	}
	return next
}

// rests reports whether a state can idle, or is a deadlock. Without time, a deadlock idles too.
func (r *replay) rests(at *explicit.Machine, state verdict.State, idle bool) bool {
	return idle && at.CanIdle(state) || (!idle || !r.timed) && at.Stuck(state)
}

func (r *replay) matches(step verdict.Step, saved tracefile.Step) bool {
	named := tracefile.NameStep(r.model, step)
	return named.Channel == saved.Channel && slices.EqualFunc(byAgent(named.Moves), byAgent(saved.Moves), sameMove)
}

// byAgent sorts the receivers by name, since the system line may have been reordered.
func byAgent(moves []tracefile.Move) []tracefile.Move {
	if len(moves) > 2 {
		moves = slices.Clone(moves)
		slices.SortFunc(moves[1:], func(a, b tracefile.Move) int { return strings.Compare(a.Agent, b.Agent) })
	}
	return moves
}

// sameMove compares a move with a saved one, but only in the select names that both have.
func sameMove(a, b tracefile.Move) bool {
	for _, v := range a.Select {
		if slices.ContainsFunc(b.Select, func(w tracefile.Value) bool { return w.Name == v.Name && !v.Fits(w) }) {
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
		if ok && !named[i].Fits(want) && (!r.saved.Spurious || r.model.Cells[i].Var == nil) {
			return cmp.Or(unknownConstant(want, r.model.Cells[i].Enum), fmt.Sprintf("%s is %s, but the trace has %s", want.Name, named[i], want))
		}
	}
	return ""
}

// obstacle says why a branch has no step with the names of saved step i.
func (r *replay) obstacle(b *branch, i int) string {
	step, delay := r.saved.Steps[i], r.delayOf(b, i)
	at := after(r.machine.At(b.Clocks), delay)
	switch {
	case len(step.Moves) == 0 && step.Idle && r.timed:
		return leeway(r.model, r.machine.At(b.Clocks), b.To)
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
		if why := unknownChoice(agent, move); why != "" {
			return why
		}
	}
	if _, fault := at.Successors(b.To); fault != nil {
		return "it is not possible here, where the model has a fault: " + fault.Error()
	}
	if when := r.when(b, step); when != nil {
		return fmt.Sprintf("it needs %s, but the trace waits %s", window(when), delay.RatString())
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
