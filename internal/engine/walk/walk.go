package walk

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A Walker walks at random from one initial state, again and again.
//
// It proves nothing by finding nothing. But it reaches deep states of models whose diagrams are
// too large, and it meets a range that was assumed too small before a search is spent on it.
type Walker struct {
	Scout
	random  *rand.Rand
	run     [][]int
	walks   uint
	leaving []*ground.Step
}

// New returns a Walker at an initial state.
func New(p *ground.Program, start []int) *Walker {
	return &Walker{Scout: newScout(p), random: rand.New(rand.NewPCG(1, 1)), run: [][]int{slices.Clone(start)}}
}

// length is how long the current walk may get. Every other walk is short, every fourth twice as
// long, and so on, so that no depth is starved.
func (w *Walker) length() int {
	const shortest, longest = 128, 1 << 14
	n := w.walks + 1
	return min(shortest*int(n&-n), longest)
}

// State returns the state that the walk has come to.
func (w *Walker) State() []int { return w.run[len(w.run)-1] }

// Step moves on by one step, or back to the start, and returns the work that it took.
func (w *Walker) Step() int {
	state := w.State()
	for _, cell := range w.inputs {
		c := w.p.Cells[cell]
		state[cell] = c.Lo + w.random.IntN(c.Hi-c.Lo+1)
	}
	w.Eval.At(state)
	w.leaving = w.p.Leaving(state, w.leaving[:0])
	if s := w.choose(); w.Escaped == nil {
		if s != nil && len(w.run) < w.length() {
			w.run = append(w.run, s.Apply(&w.Eval, state))
		} else {
			w.run, w.walks = w.run[:1], w.walks+1
		}
	}
	work := 1 + (w.Eval.Work+len(state)/4+len(w.leaving)/4)/term.EvaluationsPerWork
	w.Eval.Work = 0
	return work
}

func (w *Walker) choose() *ground.Step {
	for _, guard := range w.guards {
		w.enabled(guard)
	}
	for untried := w.leaving; len(untried) > 0 && w.Escaped == nil; untried = untried[1:] {
		i := w.random.IntN(len(untried))
		if w.enabled(untried[i]) {
			return untried[i]
		}
		untried[i] = untried[0]
	}
	return nil
}

// Run returns the states of the current walk, with its detours cut out.
func (w *Walker) Run() [][]int {
	var run [][]int
	last := map[string]int{}
	keys := make([]string, len(w.run))
	for i, state := range w.run {
		keys[i] = fmt.Sprint(state[:len(w.p.Model.Cells)])
		last[keys[i]] = i
	}
	for i := 0; i < len(w.run); i = last[keys[i]] + 1 {
		run = append(run, slices.Clone(w.run[i]))
	}
	return run
}
