// Package walk takes seeded random walks through a ground program.
//
// A walk proves nothing by finding nothing. But it reaches deep states of models whose diagrams
// are too large, and it meets a range that was assumed too small before a search is spent on it.
package walk

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A Walker walks from one initial state, again and again.
type Walker struct {
	Eval term.Evaluator
	// Escaped is set when a walk has ended because an assumption fails where Eval stands.
	Escaped *ground.Hazards

	p       *ground.Program
	random  *rand.Rand
	inputs  []int
	guards  []*ground.Step // those that may escape
	run     [][]int
	walks   uint
	leaving []*ground.Step
}

// New returns a Walker at an initial state.
func New(p *ground.Program, start []int) *Walker {
	w := &Walker{p: p, random: rand.New(rand.NewPCG(1, 1)), run: [][]int{slices.Clone(start)}}
	for cell, c := range p.Cells {
		if c.Role == ground.Input {
			w.inputs = append(w.inputs, cell)
		}
	}
	for _, s := range p.Guards {
		if s.Escape != p.Terms.False {
			w.guards = append(w.guards, s)
		}
	}
	return w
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
	for _, s := range w.guards {
		if w.Eval.Holds(s.Escape) {
			w.Escaped = &s.Hazards
			return nil
		}
	}
	for untried := w.leaving; len(untried) > 0; untried = untried[1:] {
		i := w.random.IntN(len(untried))
		s := untried[i]
		if w.Eval.Holds(s.Escape) {
			w.Escaped = &s.Hazards
			return nil
		}
		if w.Eval.Holds(s.Enabled) {
			return s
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
