package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/limits"
)

// loop unrolls a while loop, which has already run some rounds, until no path is left in it.
func (x *executor) loop(s *frontend.Stmt, rounds int) {
	entry, since, known, end := x.path, len(x.trail), len(x.facts), x.free
	var exits []outcome
	reached, whole := x.False, true
	faults, returns := len(x.hazards.faults), len(x.call.returns)
	changed, seen := x.newJournal(), valuations{}
	undecided, allowed := 0.0, x.g.Assumed.rounds(x.g.Tuning, s.Pos) // rounds that some paths left and others did not
	for ; x.path != x.False; rounds++ {
		started := x.path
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
		case x.path == x.False:
		case rounds == limits.Iterations:
			x.endless(s.Pos, limits.TooManyIterations)
		case seen.exhausted() && x.g.Tuning.Take(tuning.SpotEndlessLoop):
			x.endless(s.Pos, "this loop does not end")
		case int(undecided) > allowed:
			x.cut(s.Pos)
		default:
			x.run(s.Body...)
			if x.path != started {
				whole = false
				undecided += returnWeight(s)
			}
			seen.add(x, changed.compact())
		}
	}
	if x.trial != nil {
		x.witness(s.Pos, rounds, len(exits) > 0 || len(x.call.returns) > returns, x.hazards.faults[faults:])
	}
	x.undo(since)
	x.facts, x.free = x.facts[:known], end
	if x.path = reached; whole && len(exits) > 0 {
		x.path = entry
	}
	x.merge(exits)
}

func (x *executor) endless(loop frontend.Pos, message string) {
	x.note(&x.g.Endless, loop)
	x.fail(x.True, loop, message, nil)
}

// note adds a loop to a list, unless this point is never reached or is only tried out.
func (x *executor) note(loops *[]frontend.Pos, loop frontend.Pos) {
	if x.trial == nil && x.And(x.context, x.path) != x.False && !slices.Contains(*loops, loop) {
		*loops = append(*loops, loop)
	}
}

// returnWeight is what a round with an early return counts for. Most such loops are searches that
// end by their own constant bound, and should not be cut short.
func returnWeight(loop *frontend.Stmt) float64 {
	if loop.Expr.Op == frontend.OpConst {
		return 1
	}
	return 1.0 / 32
}

// count runs a loop over the values of a type.
func (x *executor) count(s *frontend.Stmt) {
	x.declare(s.Var, []*term.Term{x.False})
	counter, changed := x.free-1, x.newJournal()
	for i := s.Var.Type.Lo; i <= s.Var.Type.Hi && x.path != x.False; i++ {
		x.store[counter] = x.Const(i) // its declaration is on the trail
		x.run(s.Body...)
		x.tick(1)
		changed.compact()
	}
}

// A journal keeps the trail from growing with the rounds of a loop. Of the changes since its start
// only the first to each address is needed, and none to the variables of its body.
type journal struct {
	x          *executor
	since, end int
	addresses  map[int]bool
}

func (x *executor) newJournal() journal { return journal{x, len(x.trail), x.free, map[int]bool{}} }

// compact ends a round, and returns the first changes. Those of earlier rounds keep their places.
func (j journal) compact() []change {
	x := j.x
	kept := x.trail[:j.since+len(j.addresses)]
	for _, c := range x.trail[len(kept):] {
		if c.address >= j.end {
			delete(x.store, c.address)
		} else if !j.addresses[c.address] {
			kept, j.addresses[c.address] = append(kept, c), true
		}
	}
	x.trail, x.free = kept, j.end
	return kept[j.since:]
}

// valuations follows the variables of a loop from round to round. A path that is still in the loop
// goes round for ever once they must have had the same values twice: after more rounds than their
// bounds allow values, or when they are the same terms again, which is looked for as by Brent.
type valuations struct {
	rounds   int
	hulls    []interval
	saved    []*term.Term // after the last round whose number is a power of two
	repeated bool
}

func (v *valuations) add(x *executor, changes []change) {
	v.rounds++
	same := len(changes) == len(v.saved)
	for i, c := range changes {
		now := x.held(c.address)
		if i == len(v.hulls) {
			old := c.old
			if old == nil {
				old = x.before(c.address)
			}
			v.hulls = append(v.hulls, interval{old.Lo, old.Hi})
		}
		v.hulls[i], same = v.hulls[i].hull(interval{now.Lo, now.Hi}), same && now == v.saved[i]
	}
	if v.repeated = same; v.rounds&(v.rounds-1) == 0 {
		v.saved = v.saved[:0]
		for _, c := range changes {
			v.saved = append(v.saved, x.held(c.address))
		}
	}
}

func (v *valuations) exhausted() bool {
	product := 1
	for _, hull := range v.hulls {
		if product *= hull.hi - hull.lo + 1; product > v.rounds {
			break
		}
	}
	return v.repeated || v.rounds >= product
}
