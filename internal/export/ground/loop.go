package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

const (
	maxRounds     = 20_000    // that a loop is unrolled for
	maxOpenRounds = 256       // of those, the ones that depend on the state
	maxUnrolled   = 4000      // work on such rounds, beyond which a real loop is the shorter text
	endless       = 1_000_000 // a loop that runs more often than this does not end
)

// loop runs a while loop: unrolled if the ranges show that it soon ends, else as a term.Loop.
func (x *machine) loop(s *frontend.Stmt) {
	if !x.unbounded[s] {
		unrolled := x.try(x.True, func() { x.unroll(s, 0, 0, x.work) })
		if !x.unbounded[s] {
			x.join(x.True, unrolled, effect{})
			return
		}
	}
	if !x.loops {
		refuse(s.Pos, "cannot export a loop that may run more than %d times: the target has no loops; "+
			"narrow the ranges of the variables in its condition", maxOpenRounds)
	}
	x.keepLoop(s)
}

func (x *machine) unroll(s *frontend.Stmt, rounds, open, start int) {
	for ; ; rounds++ {
		if rounds > maxRounds || open > maxOpenRounds || x.loops && open > 2 && x.work-start > maxUnrolled {
			x.unbounded[s] = true
			return
		}
		rest := func() { x.unlessReturned(func() { x.unroll(s, rounds+1, open+1, start) }) }
		if c := x.truth(s.Expr); c != x.True {
			x.branch(c, func() { x.block(s.Body); rest() }, nil)
			return
		}
		if x.block(s.Body); x.memory[x.returned] != x.False {
			rest()
			return
		}
	}
}

// keepLoop makes a term.Loop whose variables are: whether to go on, the rounds so far, the number
// of the fault that ended it, and each slot that a round changes.
func (x *machine) keepLoop(s *frontend.Stmt) {
	rounds := x.Unknown(0, endless+1, false)
	if s.Kind == frontend.StmtDoWhile {
		rounds = x.Unknown(1, endless+1, false)
	}
	slots, vars, round, again := x.round(s, rounds)

	fault := x.False
	for i, f := range slices.Backward(round.faults) {
		fault = x.If(f.When, x.Const(i+1), fault)
	}
	l := &term.Loop{
		Vars: []*term.Term{x.Unknown(0, 1, true), rounds, x.Unknown(0, len(round.faults), false)},
		Init: []*term.Term{x.And(x.path...), x.Const(rounds.Lo), x.False},
		Next: []*term.Term{x.And(again, x.Eq(fault, x.False)), x.Add(x.Min(rounds, x.Const(endless)), x.True), fault},
	}
	for i, slot := range slots {
		next := round.writes[slot]
		if next == nil {
			next = vars[i]
		}
		if vars[i].Op == term.Unknown { // a range of one value needs no variable
			l.Vars, l.Init, l.Next = append(l.Vars, vars[i]), append(l.Init, x.get(slot)), append(l.Next, next)
			x.set(slot, x.After(l, len(l.Vars)-1))
		}
	}
	ended := x.After(l, 2)
	for i, f := range round.faults {
		x.fault(x.Eq(ended, x.Const(i+1)), f.Pos, f.Message)
	}
}

// round returns the effect of one round of a loop, in terms of unknowns for the slots that it
// changes, and whether another round follows.
func (x *machine) round(s *frontend.Stmt, rounds *term.Term) (slots []int, vars []*term.Term, e effect, again *term.Term) {
	for known := -1; known < len(slots); {
		known = len(slots)
		x.try(x.True, func() {
			for i, slot := range slots {
				if slot != x.returned { // false whenever a round starts
					x.set(slot, vars[i])
				}
			}
			e = x.try(x.True, func() {
				c := x.truth(s.Expr)
				x.fault(x.And(c, x.Not(x.Lt(rounds, x.Const(endless)))), s.Pos, "a loop does not end")
				x.branch(c, func() { x.block(s.Body) }, nil)
				again = x.And(c, x.Not(x.memory[x.returned]))
			})
		})
		for _, slot := range e.slots() {
			if !slices.Contains(slots, slot) {
				slots, vars = append(slots, slot), append(vars, x.unknownFor(slot))
			}
		}
	}
	return slots, vars, e, again
}

func (x *machine) unknownFor(slot int) *term.Term {
	if slot < x.returned {
		c := x.model.Cells[slot]
		return x.Unknown(c.Lo, c.Hi, c.Bool)
	}
	t := x.types[slot-x.returned]
	return x.Unknown(t.Lo, t.Hi, t.Kind == frontend.Bool)
}
