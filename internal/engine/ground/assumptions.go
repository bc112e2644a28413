package ground

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/stress"
)

// firstUnrolling is the number of rounds after which a loop is first assumed to have ended.
const firstUnrolling = 32

// suspiciousUnrolling is the number of rounds after which a loop is tried out on the state at hand.
const suspiciousUnrolling = 512

// Assumptions holds what searches have learnt from escapes. The zero value assumes the most.
type Assumptions struct {
	ranges    map[family]interval
	floors    map[int]interval // by cell: no shrinking may undo what an escape has shown
	unrolling map[frontend.Pos]int
}

func (a *Assumptions) rounds(loop frontend.Pos) int {
	if stress.Frugal {
		return max(a.unrolling[loop], 1)
	}
	return max(a.unrolling[loop], firstUnrolling)
}

func (a *Assumptions) unroll(loop frontend.Pos) error {
	if a.rounds(loop) >= limits.Unrolling {
		return &frontend.Error{Pos: loop, Message: fmt.Sprintf(
			"this loop may not end: it runs past the limit of %d rounds for a condition that depends on the state", limits.Unrolling)}
	}
	if a.unrolling == nil {
		a.unrolling = map[frontend.Pos]int{}
	}
	a.unrolling[loop] = min(4*a.rounds(loop), limits.Unrolling)
	return nil
}

// Relax weakens the assumption that fails in the state at which e stands, where h.Escape holds.
func (a *Assumptions) Relax(p *Program, h *Hazards, e *term.Evaluator) error {
	for _, escape := range h.escapes {
		if !e.Holds(escape.when) {
			continue
		}
		if escape.value == nil {
			// Where the variables of a loop have few values, more rounds show it as a fault.
			if a.rounds(escape.loop) >= suspiciousUnrolling && escape.endless != nil && escape.endless(e.State()) {
				return &frontend.Error{Pos: escape.loop, Message: "this loop does not end" + p.given(escape.when, e.State())}
			}
			return a.unroll(escape.loop)
		}
		const spareBits = 2 // every escape costs a new search
		f, value := familyOf(p.Model.Cells[escape.cell]), e.Value(escape.value)
		grown := interval{p.Cells[escape.cell].Lo, p.Cells[escape.cell].Hi}.stretched(interval{value, value}, spareBits)
		if a.ranges == nil {
			a.ranges, a.floors = map[family]interval{}, map[int]interval{}
		}
		include(a.ranges, f, grown.meet(f.declared))
		include(a.floors, escape.cell, interval{value, value})
		return nil
	}
	panic("ground: no escape in this state")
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
