package ground

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/limits"
)

// No unrolling is enough for a loop that does not end, and one that overflows after thousands of
// rounds takes too much. So a loop that was seen to end like that in one state is called doomed,
// and to overrun its unrolling counts as a fault. That is a guess too: a search must have each
// overrun that it meets excused, by a trial of the code in that state.

// hopelessUnrolling is the number of rounds from which more no longer make up for too many excuses.
const hopelessUnrolling = 1 << 11

// A trial is what a run of some code in one state has shown.
type trial struct {
	read      map[int]int            // the values of the cells that the run depends on
	outlasted map[frontend.Pos]bool  // loops that ran long, and not into a fault
	dooms     map[frontend.Pos]fault // by loop: the fault that it ran into
	exhausted bool                   // trials have had all the work that they may
}

// excuses holds the states in which an overrun is known to end in a fault.
type excuses struct {
	states *term.Term
	trials int
}

// executorOf returns an executor for some code, which it can also try out in one state.
func (g *grounder) executorOf(fixed pins, code func(*executor)) *executor {
	x := g.executor(fixed)
	x.again = func(state []int) *trial {
		all := pins{}
		for cell, value := range state {
			all[cell] = value
		}
		maps.Copy(all, fixed)
		x := g.executor(all)
		x.trial = &trial{read: map[int]int{}, outlasted: map[frontend.Pos]bool{}, dooms: map[frontend.Pos]fault{}}
		if halt.Catch(func() { code(x) }) != nil {
			clear(x.trial.dooms)
		}
		g.tried += x.work
		x.trial.exhausted = g.tried > limits.Execution
		return x.trial
	}
	return x
}

// cut ends the unrolling of a loop.
func (x *executor) cut(loop frontend.Pos) {
	x.g.Tuning.Take(tuning.GuessLoopBound)
	e := escape{when: x.And(x.context, x.path, x.sound()), loop: loop, again: x.again}
	if x.trial != nil {
		x.trial.outlasted[loop] = true
	}
	if x.g.Assumed.doomed[loop] && x.again != nil && e.when != x.False {
		x.note(&x.g.Endless, loop)
		e.excused = &excuses{states: x.False}
		x.hazards.faults = append(x.hazards.faults, fault{when: e.when, pos: loop, message: "this loop may not end", again: x.again})
		x.hazards.Fault = x.Or(x.hazards.Fault, e.when)
	}
	x.note(&x.g.Cut, loop)
	x.escape(e)
	x.path = x.False
}

// witness notes in a trial how a loop has ended. One that survives matters only if it ran so long
// that it may be the one that overran; a round counts for less than two towards the cut.
func (x *executor) witness(loop frontend.Pos, rounds int, survived bool, faults []fault) {
	if _, known := x.trial.dooms[loop]; survived || len(faults) == 0 {
		x.trial.outlasted[loop] = x.trial.outlasted[loop] || 2*(rounds+1) >= x.g.Assumed.rounds(x.g.Tuning, loop)
	} else if !known {
		x.trial.dooms[loop] = faults[0]
	}
}

// Unexcused returns the condition that a doomed loop overruns, in a state that was not yet tried.
func (h *Hazards) Unexcused(b *term.Builder) *term.Term {
	some := b.False
	for _, e := range h.escapes {
		if e.excused != nil {
			some = b.Or(some, b.And(e.when, b.Not(e.excused.states)))
		}
	}
	return b.And(h.Escape, some)
}

// relaxLoop is Relax for a loop that is cut short in a state.
func (a *Assumptions) relaxLoop(p *Program, e escape, state []int) (excused *term.Term, err error) {
	if e.again == nil || !p.Tuning.On(tuning.ExcuseOverrun) {
		return nil, a.unroll(p.Tuning, e.loop)
	}
	t, rounds := e.again(state), a.rounds(p.Tuning, e.loop)
	switch _, doomed := t.dooms[e.loop]; {
	case !doomed || t.outlasted[e.loop]:
		return nil, a.unroll(p.Tuning, e.loop)
	case e.excused == nil:
		if a.doomed == nil {
			a.doomed = map[frontend.Pos]bool{}
		}
		a.doomed[e.loop] = true
		return nil, nil
	case t.exhausted || e.excused.trials >= max(rounds, hopelessUnrolling):
		return nil, &frontend.Error{Pos: e.loop, Message: "this loop does not end, or runs into a fault," + p.given(e.when, state) +
			" and in too many other states to try each"}
	case e.excused.trials >= max(rounds, firstUnrolling): // more rounds may show the fault in all at once
		return nil, a.unroll(p.Tuning, e.loop)
	}
	p.Tuning.Take(tuning.ExcuseOverrun)
	b, alike := p.Terms, p.Terms.True
	for _, cell := range slices.Sorted(maps.Keys(t.read)) {
		if p.Cells[cell].Role != Input || t.read[cell] == state[cell] { // else the step was split on it
			alike = b.And(alike, b.Eq(p.Term(cell), b.Const(t.read[cell])))
		}
	}
	e.excused.states, e.excused.trials = b.Or(e.excused.states, alike), e.excused.trials+1
	return alike, nil
}

// given tells the values of the first few variables that a condition reads.
func (p *Program) given(c *term.Term, state []int) string {
	const most = 6
	var values []string
	for _, cell := range p.Terms.Support(c) {
		if p.Cells[cell].Role == Variable && len(values) < most {
			values = append(values, fmt.Sprint(p.Model.Cells[cell].Name, " = ", state[cell]))
		}
	}
	if len(values) == 0 {
		return ""
	}
	return " when " + strings.Join(values, ", ")
}
