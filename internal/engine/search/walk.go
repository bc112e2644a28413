package search

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// walk walks at random from one initial state, again and again.
//
// It proves nothing by finding nothing. But it reaches deep states of models whose diagrams are
// too large, and it meets a range that was assumed too small before a search is spent on it.
type walk struct {
	p      *ground.Program
	guards []*ground.Step // those that may escape
	inputs []int
	eval   term.Evaluator
	// escaped is set when an assumption fails where eval stands. Overruns are left to be excused
	// on the diagrams.
	escaped *ground.Hazards

	explorer *Explorer
	random   *rand.Rand
	run      [][]int
	walks    uint
	turns    int
	leaving  []*ground.Step
}

func newWalk(e *Explorer) *walk { return &walk{explorer: e, random: rand.New(rand.NewPCG(1, 1))} }

func (w *walk) Turn(budget int64) schedule.Report {
	e, m := w.explorer, w.explorer.machine
	wanted := e.watcher != nil && e.watcher.Seeks != nil
	if !wanted && !m.Assumes() || !e.tuning.On(tuning.WalkAtRandom) {
		return schedule.Retired
	}
	// What diagrams finish in their first turn has shortest traces, and costs nothing extra.
	looking := wanted && w.turns > 0 && e.hasty()
	w.turns++
	if !looking && !m.Assumes() {
		return schedule.Open
	}
	e.tuning.Take(tuning.WalkAtRandom)
	if w.run == nil {
		w.start(m)
	}
	if budget /= sideShare; looking { // nothing else comes to a deep state of a huge model
		budget *= sideShare / 4
	}
	for end := e.dd.Work() + budget + 1; e.dd.Work() < end; {
		e.dd.Charge(w.step())
		if looking && !e.tracesFault() && w.escaped == nil && w.faults() {
			e.earlyFault = w.spot()
		}
		if w.escaped != nil {
			m.Relax(w.escaped, &w.eval)
		}
		if looking && e.watcher.Seeks(w.met) {
			return schedule.Decided
		}
	}
	return schedule.Open
}

func (w *walk) start(m *machine.Machine) {
	w.p, w.run = m.Program, [][]int{m.Bits.Decode(m.Space.Origin)}
	w.inputs = m.Bits.Select(func(cell int) bool { return w.p.Cells[cell].Role == ground.Input })
	w.guards = slices.DeleteFunc(slices.Clone(w.p.Guards), func(g *ground.Step) bool { return g.Alarm == w.p.Terms.False })
}

// enabled reports whether a step can be taken where eval stands.
func (w *walk) enabled(s *ground.Step) bool {
	if w.eval.Holds(s.Alarm) {
		w.escaped = &s.Hazards
		return false
	}
	return w.eval.Holds(s.Enabled)
}

// length is how long the current walk may get. Every other walk is short, every fourth twice as
// long, and so on, so that no depth is starved.
func (w *walk) length() int {
	const shortest, longest = 128, 1 << 14
	n := w.walks + 1
	return min(shortest*int(n&-n), longest)
}

// state returns the state that the walk has come to.
func (w *walk) state() []int { return w.run[len(w.run)-1] }

// step moves on by one step, or back to the start, and returns the work that it took.
func (w *walk) step() int {
	state := w.state()
	for _, cell := range w.inputs {
		c := w.p.Cells[cell]
		state[cell] = c.Lo + w.random.IntN(c.Hi-c.Lo+1)
	}
	w.eval.At(state)
	w.leaving = w.p.Leaving(state, w.leaving[:0])
	if s := w.choose(); w.escaped == nil {
		if s != nil && len(w.run) < w.length() {
			w.run = append(w.run, s.Apply(&w.eval, state))
		} else {
			w.run, w.walks = w.run[:1], w.walks+1
		}
	}
	work := 1 + (w.eval.Work+len(state)/4+len(w.leaving)/4)/term.EvaluationsPerWork
	w.eval.Work = 0
	return work
}

func (w *walk) choose() *ground.Step {
	for _, guard := range w.guards {
		w.enabled(guard)
	}
	for untried := w.leaving; len(untried) > 0 && w.escaped == nil; untried = untried[1:] {
		i := w.random.IntN(len(untried))
		if w.enabled(untried[i]) {
			return untried[i]
		}
		untried[i] = untried[0]
	}
	return nil
}

// met returns the end of the current walk if that meets a goal, or else nil.
func (w *walk) met(goal *term.Term) *Spot {
	// To find out whether a state is a deadlock is costly, so it is only done where it matters.
	var holds [2]bool
	for i := range holds {
		w.eval.Deadlock = i == 1
		w.eval.At(w.state())
		holds[i] = w.eval.Holds(goal)
	}
	if holds[0] && holds[1] || holds[0] != holds[1] && holds[1] == w.stuck() {
		return w.spot()
	}
	return nil
}

// stuck reports whether the current walk has ended in a deadlock. The inputs at hand mostly show that it has not.
func (w *walk) stuck() bool {
	w.leaving = w.p.Leaving(w.state(), w.leaving[:0])
	return !slices.ContainsFunc(w.leaving, func(s *ground.Step) bool { return w.eval.Holds(s.Enabled) }) && w.explorer.machine.Stuck(w.state())
}

// faults reports whether a step faults at the end of the current walk, with the inputs at hand.
func (w *walk) faults() bool {
	w.eval.At(w.state())
	w.leaving = w.p.Leaving(w.state(), w.leaving[:0])
	faults := func(s *ground.Step) bool { return w.eval.Holds(s.Fault) }
	return slices.ContainsFunc(w.leaving, faults) || slices.ContainsFunc(w.p.Guards, faults)
}

// spot returns the end of the current walk, and that with its detours cut out, once it is clear that it rests on no
// failed assumption.
func (w *walk) spot() *Spot {
	m, dd := w.explorer.machine, w.explorer.dd
	defer dd.Release(dd.Mark())
	last, keys := map[string]int{}, make([]string, len(w.run))
	for i, state := range w.run {
		keys[i] = fmt.Sprint(w.explorer.stateOf(state))
		last[keys[i]] = i
	}
	run, visited := &transition.Run{Loop: -1}, bdd.False
	for i := 0; i < len(w.run); i = last[keys[i]] + 1 {
		if run.Points = append(run.Points, m.Bits.Encode(w.run[i])); m.Assumes() {
			visited = dd.Or(visited, m.Space.Only(run.Last()))
		}
	}
	m.Validate(visited)
	return &Spot{run.Last(), func() *transition.Run { return run }}
}
