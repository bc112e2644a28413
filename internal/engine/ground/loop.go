package ground

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
)

// loop unrolls a while loop, which has already run some rounds, until no path is left in it.
func (x *executor) loop(s *frontend.Stmt, rounds int) {
	entry, since, known, end := x.path, len(x.trail), len(x.facts), x.free
	var exits []outcome
	reached, whole := x.False, true
	seen, undecided := valuations{}, 0.0 // rounds that some paths left and others did not
	for ; x.path != x.False; rounds++ {
		round, started := len(x.trail), x.path
		c := x.condition(s.Expr)
		if c != x.True && x.path != x.False {
			exits = append(exits, x.outcome(x.Not(c), since, end))
			reached = x.Or(reached, x.And(x.path, x.Not(c)))
		}
		whole = whole && x.path == started
		if x.assume(c); c.Op != term.Const {
			undecided++
		}
		started = x.path
		switch {
		case rounds == limits.Iterations || seen.exhausted():
			x.fail(x.True, s.Pos, "this loop does not end", nil)
			x.spun = true
		case int(undecided) > x.g.Assumed.rounds(s.Pos):
			x.escape(escape{when: x.And(x.context, x.path, x.sound()), loop: s.Pos, endless: x.endless})
			x.path = x.False
		default:
			x.run(s.Body...)
			if x.path != started {
				whole = false
				undecided += returnWeight(s)
			}
			seen.add(x, x.trail[round:], end)
			x.compact(since, end)
		}
	}
	x.undo(since)
	x.facts, x.free = x.facts[:known], end
	if x.path = reached; whole && len(exits) > 0 {
		x.path = entry
	}
	x.merge(exits)
}

// returnWeight is what a round with an early return counts for. Most such loops are searches that
// end by their own constant bound, and should not be cut short.
func returnWeight(loop *frontend.Stmt) float64 {
	if loop.Expr.Op == frontend.OpConst {
		return 1
	}
	return 1.0 / 32
}

// compact keeps the trail from growing with the rounds of a loop. Of the changes since its start
// only the first to each address is needed, and none to the variables of its body.
func (x *executor) compact(since, end int) {
	kept, first := x.trail[:since], make(map[int]bool, 8)
	for _, c := range x.trail[since:] {
		if c.address >= end {
			delete(x.store, c.address)
		} else if !first[c.address] {
			kept, first[c.address] = append(kept, c), true
		}
	}
	x.trail, x.free = kept, end
}

// valuations bounds how many different values the variables of a loop have had after a round.
// Once there were more rounds than that, a path that is still in the loop goes round for ever.
type valuations struct {
	hulls  map[int][2]int
	rounds int
}

func (v *valuations) add(x *executor, changes []change, end int) {
	if v.hulls == nil {
		v.hulls = map[int][2]int{}
	}
	v.rounds++
	for _, c := range changes {
		if c.address >= end {
			continue
		}
		now := x.held(c.address)
		hull, ok := v.hulls[c.address]
		if !ok {
			old := c.old
			if old == nil {
				old = x.before(c.address)
			}
			hull = [2]int{old.Lo, old.Hi}
		}
		v.hulls[c.address] = [2]int{min(hull[0], now.Lo), max(hull[1], now.Hi)}
	}
}

func (v *valuations) exhausted() bool {
	product := 1
	for _, hull := range v.hulls {
		if product *= hull[1] - hull[0] + 1; product > v.rounds {
			return false
		}
	}
	return v.rounds >= product
}
