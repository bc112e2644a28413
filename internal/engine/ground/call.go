package ground

// This file leaves the calls in properties to be run in each state that a search lists. Spelt out for
// all states at once, a loop over a queue within another can take more than the whole search.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/tree"
)

// A Call is one whose value stands in a cell, and in the next whether it faults.
type Call struct {
	Reads []int // the cells on which its value depends

	cell    int
	expr    *frontend.Expr
	g       *grounder
	quick   func(state []int) (value int, ok bool)
	results []result
}

type result struct {
	value         int32
	known, faults bool
}

// postpone returns the cell that stands for a call.
func (x *executor) postpone(e *frontend.Expr) *term.Term {
	g, result := x.g, e.Func.Result
	c := &Call{Reads: cellsRead(e), cell: len(g.Cells), expr: e, g: g, quick: g.closures.of(e)}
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

// cellsRead returns, ascending, those that an expression names, also through calls. No function names a location.
func cellsRead(e *frontend.Expr) (cells []int) {
	tree.Walk(e, func(part *frontend.Expr) {
		if part.Op == frontend.OpAt {
			cells = append(cells, part.Agent.Cell)
		}
	})
	vars, _ := tree.Reach(e)
	for _, v := range vars {
		for i := 0; v.Storage == frontend.State && i < v.Type.Size; i++ {
			cells = append(cells, v.Base+i)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(cells)))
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

// Fill gives the cells of the call their values in a state, and returns the work that this took. States
// have one number, which should be small, only if they agree on what it reads. Those values are there only after load.
func (c *Call) Fill(number int, state []int, load func()) (work int, err error) {
	if short := number + 1 - len(c.results); short > 0 {
		c.results = append(c.results, make([]result, short)...)
	}
	r := &c.results[number]
	if !r.known {
		load()
		value, ok := c.quick(state)
		if work = c.g.closures.rounds; !ok {
			err = halt.Catch(func() {
				x, t := c.run(state)
				work, value, r.faults = x.work, min(max(t.Value, c.g.Cells[c.cell].Lo), c.g.Cells[c.cell].Hi), x.hazards.Fault != x.False
			})
		}
		r.known, r.value = err == nil, int32(value)
	}
	state[c.cell], state[c.cell+1] = int(r.value), truth(r.faults)
	return work, err
}
