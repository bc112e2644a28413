package ground

// This file leaves the calls in properties to be run in each state that a search lists. Spelt out for
// all states at once, a loop over a queue within another can take more than the whole search.

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// A Call is one whose value stands in a cell, and in the next whether it faults.
type Call struct {
	cell int
	expr *frontend.Expr
	g    *grounder

	runs         runs
	hits, misses int
}

// runs remembers what a call did, by the values of the cells in the order in which it read them.
type runs struct {
	cell          int
	next          map[int]*runs // nil at the end of a run
	ended         bool
	value, faults int
}

// postpone returns the cell that stands for a call.
func (x *executor) postpone(e *frontend.Expr) *term.Term {
	g, result := x.g, e.Func.Result
	c := &Call{cell: len(g.Cells), expr: e, g: g}
	g.Cells = append(g.Cells, Cell{Role: Merged, Lo: result.Lo, Hi: result.Hi, Init: result.Lo, Agent: -1}, Cell{Role: Merged, Hi: 1, Agent: -1})
	g.Calls[c.cell], g.Calls[c.cell+1] = c, c
	if when := x.And(x.context, x.path, g.Term(c.cell+1)); when != x.False {
		x.hazards.Fault = x.Or(x.hazards.Fault, when)
		x.hazards.faults = append(x.hazards.faults, fault{when: when, pos: e.Pos, again: func(state []int) *trial {
			x, _ := c.run(state)
			return &trial{dooms: map[frontend.Pos]fault{e.Pos: x.hazards.faults[0]}}
		}})
	}
	return g.Term(c.cell)
}

// postpones reports whether a call can be left for later.
func (x *executor) postpones(e *frontend.Expr) bool {
	var timeless func(e *frontend.Expr) bool
	timeless = func(e *frontend.Expr) bool {
		for _, a := range e.Args {
			if !timeless(a) {
				return false
			}
		}
		return e.Op != frontend.OpDeadlock && e.Op != frontend.OpTestClock
	}
	kind := e.Func.Result.Kind
	return x.asking && x.call == nil && (kind == frontend.Int || kind == frontend.Bool) && timeless(e)
}

func (c *Call) run(state []int) (*executor, *term.Term) {
	x := c.g.executor(nil)
	x.state, c.g.doing = state, c.expr.Pos
	return x, x.scalar(c.expr)
}

// Fill gives the cells of the call their values in a state, and returns the work that this took.
func (c *Call) Fill(state []int) (work int, err error) {
	r := &c.runs
	for ; r != nil && r.next != nil; work++ {
		r = r.next[state[r.cell]]
	}
	if c.hits++; r == nil || !r.ended {
		err = catch(func() {
			const trust = 256 // runs that are remembered before any has to be of use
			x, value := c.run(state)
			if r, c.hits, c.misses = (&runs{}), c.hits-1, c.misses+1; c.misses < trust+c.hits {
				r = c.runs.along(x.read, state)
			}
			r.ended, r.value, r.faults, work = true, value.Value, x.hazards.Fault.Value, work+x.work
		})
	}
	if err == nil {
		state[c.cell], state[c.cell+1] = min(max(r.value, c.g.Cells[c.cell].Lo), c.g.Cells[c.cell].Hi), r.faults
	}
	return work, err
}

// along returns the end of the run that has read some cells of a state.
func (r *runs) along(read, state []int) *runs {
	seen := map[int]bool{}
	for _, cell := range read {
		if seen[cell] {
			continue
		} else if seen[cell] = true; r.next == nil {
			r.cell, r.next = cell, map[int]*runs{}
		}
		if r.next[state[cell]] == nil {
			r.next[state[cell]] = &runs{}
		}
		r = r.next[state[cell]]
	}
	return r
}
