package ground

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/limits"
)

// firstUnrolling is the number of rounds after which a loop is first assumed to have ended.
const firstUnrolling = 32

// Assumptions holds what searches have learnt from escapes. The zero value assumes the most.
type Assumptions struct {
	ranges    map[family]interval
	floors    map[int]interval // by cell: no shrinking may undo what an escape has shown
	unrolling map[frontend.Pos]int
	doomed    map[frontend.Pos]bool // loops that were seen to run long, and then into a fault
}

func (a *Assumptions) rounds(t *tuning.Switches, loop frontend.Pos) int {
	if !t.On(tuning.GuessLoopBound) {
		return limits.Unrolling
	}
	return max(a.unrolling[loop], t.Threshold(firstUnrolling, 1))
}

func (a *Assumptions) unroll(t *tuning.Switches, loop frontend.Pos) error {
	if a.rounds(t, loop) >= limits.Unrolling {
		return &frontend.Error{Pos: loop, Message: fmt.Sprintf(
			"this loop may not end: it runs past the limit of %d rounds for a condition that depends on the state", limits.Unrolling)}
	}
	if a.unrolling == nil {
		a.unrolling = map[frontend.Pos]int{}
	}
	a.unrolling[loop] = min(4*a.rounds(t, loop), limits.Unrolling)
	return nil
}

// Relax deals with the escape in the state at which e stands. It weakens the assumption that fails
// there, so that the model must be grounded again, unless it can excuse the escape. Then it returns
// the condition under which the code runs as it does there.
func (a *Assumptions) Relax(p *Program, h *Hazards, e *term.Evaluator) (excused *term.Term, err error) {
	for _, escape := range h.escapes {
		if !e.Holds(escape.when) {
			continue
		}
		if escape.value == nil {
			return a.relaxLoop(p, escape, e.State())
		}
		const spareBits, nearBits = 2, 4 // every escape costs a new search
		f, value := familyOf(p.Model.Cells[escape.cell]), e.Value(escape.value)
		grown := interval{p.Cells[escape.cell].Lo, p.Cells[escape.cell].Hi}.stretched(interval{value, value}, spareBits)
		if a.ranges == nil {
			a.ranges, a.floors = map[family]interval{}, map[int]interval{}
		}
		if grown.bits()+nearBits >= f.declared.bits() {
			grown = f.declared
		}
		include(a.ranges, f, grown.meet(f.declared))
		include(a.floors, escape.cell, interval{value, value})
		return nil, nil
	}
	panic("ground: no escape in this state")
}

// Guesses returns the cells whose ranges are assumed, not proved.
func (p *Program) Guesses() map[int]bool {
	cells := map[int]bool{}
	for _, s := range p.Steps {
		for _, e := range s.escapes {
			if e.value != nil {
				cells[e.cell] = true
			}
		}
	}
	return cells
}

// LoopBounds returns the cells that decide whether a loop runs longer than it was unrolled.
func (p *Program) LoopBounds() []int {
	var conditions []*term.Term
	for _, s := range slices.Concat(p.Steps, p.Guards) {
		for _, e := range s.escapes {
			if e.value == nil {
				conditions = append(conditions, e.when)
			}
		}
	}
	return p.Terms.Support(conditions...)
}
