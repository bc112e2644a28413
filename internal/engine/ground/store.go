package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// An executor runs code on terms. At a condition that it cannot decide it runs both ways, undoes
// each, and merges what they wrote.
//
// An address is the number of a cell, from firstClock on a clock, and from firstLocal on a scalar of
// a function's variable.
type executor struct {
	*term.Builder
	g *grounder

	asking bool  // it runs an expression of a property, whose calls may be postponed
	state  []int // the one state in which it runs a postponed call

	pins  pins
	store map[int]*term.Term // what was written
	trail []change

	facts []fact // what the enclosing conditions say

	context *term.Term // where the running function was called
	path    *term.Term // where this point is reached, from the function's entry
	call    *call
	names   map[*frontend.Var]place // selects, locals and references, and the others once they are used
	free    int                     // the next address for a local

	hazards   Hazards
	guards    []*Step // for Program.Guards, if this case is final
	cuts      []cut
	again     func(state []int) *trial // runs the same code in one state; may be nil
	trial     *trial                   // nil unless this is such a run
	firstTerm int                      // the first that it made
	work      int
}

const (
	recycled    = 64 // the most entries in a table that is cheaper to clear than to replace
	firstClock  = 1 << 39
	firstLocal  = 1 << 40
	recentFacts = 64 // facts only sharpen bounds, so the older ones can be passed over
)

// pins fix the values of some cells before a step.
type pins map[int]int

type change struct {
	address int
	old     *term.Term // nil if it was not written before
}

type fact struct {
	term   *term.Term
	lo, hi int
}

// executor returns a new executor, which ends the life of the last: it takes over its tables.
func (g *grounder) executor(fixed pins) *executor {
	b := g.Terms
	if len(g.store) > recycled || g.store == nil {
		g.store, g.names = map[int]*term.Term{}, map[*frontend.Var]place{}
	}
	clear(g.store)
	clear(g.names)
	return &executor{
		Builder: b, g: g, pins: fixed, context: b.True, path: b.True, free: firstLocal, firstTerm: b.Len(),
		store: g.store, names: g.names,
		hazards: noHazards(b),
	}
}

// before returns the value of a cell before the step.
func (x *executor) before(cell int) *term.Term {
	if cell >= firstClock {
		return x.Const(running)
	} else if x.state != nil {
		return x.Const(x.state[cell])
	}
	if value, ok := x.pins[cell]; ok {
		if x.trial != nil {
			x.trial.read[cell] = value
		}
		return x.Const(value)
	}
	return x.g.Term(cell)
}

// held returns what an address holds, whatever the path.
func (x *executor) held(address int) *term.Term {
	if t := x.store[address]; t != nil {
		return t
	}
	if address >= firstLocal {
		return x.False
	}
	return x.before(address)
}

// get returns what an address holds, for use on this path.
func (x *executor) get(address int) *term.Term {
	t := x.held(address)
	if t.Op == term.Const {
		return t
	}
	for _, f := range x.facts[max(0, len(x.facts)-recentFacts):] {
		if f.term == t && x.g.Tuning.Take(tuning.BoundByPath) {
			t = x.Narrow(t, f.lo, f.hi)
		}
	}
	return t
}

func (x *executor) set(address int, t *term.Term) {
	x.trail = append(x.trail, change{address, x.store[address]})
	x.store[address] = t
}

// assume goes on only where the condition holds.
func (x *executor) assume(c *term.Term) {
	x.path = x.And(x.path, c)
	term.Bounds(c, recentFacts, func(t *term.Term, lo, hi int) { x.facts = append(x.facts, fact{t, lo, hi}) })
}

// An outcome is the end of one way through some code.
type outcome struct {
	when   *term.Term // tells it from the outcomes after it
	writes map[int]*term.Term
	result []*term.Term
}

// outcome records what was written since the trail had the given length, at addresses below end.
func (x *executor) outcome(when *term.Term, since, end int) outcome {
	o := outcome{when: when}
	for _, c := range x.trail[since:] {
		if c.address < end {
			if o.writes == nil {
				o.writes = map[int]*term.Term{}
			}
			o.writes[c.address] = x.store[c.address]
		}
	}
	x.tick(len(x.trail) - since)
	return o
}

func (x *executor) undo(since int) {
	for _, c := range slices.Backward(x.trail[since:]) {
		if x.store[c.address] = c.old; c.old == nil {
			delete(x.store, c.address)
		}
	}
	x.trail = x.trail[:since]
}

// merge writes, and returns the result of, the first outcome whose condition holds. The last one
// stands for all that is left.
func (x *executor) merge(outcomes []outcome) []*term.Term {
	if len(outcomes) == 0 {
		return nil
	}
	choose := func(value func(outcome) *term.Term) *term.Term {
		t := value(outcomes[len(outcomes)-1])
		for _, o := range slices.Backward(outcomes[:len(outcomes)-1]) {
			t = x.Ite(o.when, value(o), t)
		}
		return t
	}
	var written []int
	for _, o := range outcomes {
		for address := range o.writes {
			written = append(written, address)
		}
	}
	slices.Sort(written)
	for _, address := range slices.Compact(written) {
		old := x.held(address)
		x.set(address, choose(func(o outcome) *term.Term {
			if t := o.writes[address]; t != nil {
				return t
			}
			return old
		}))
	}
	result := make([]*term.Term, len(outcomes[0].result))
	for i := range result {
		result[i] = choose(func(o outcome) *term.Term { return o.result[i] })
	}
	return result
}

// fork runs yes where the condition holds and no elsewhere. Either may be nil.
func (x *executor) fork(c *term.Term, yes, no func()) {
	ways := []func(){no, yes}
	if c.Op == term.Const {
		if run := ways[c.Value]; run != nil {
			run()
		}
		return
	}
	entry, since, known, end := x.path, len(x.trail), len(x.facts), x.free
	var outcomes []outcome
	reached, whole := x.False, true
	for i, when := range []*term.Term{c, x.Not(c)} {
		x.path = entry
		x.assume(when)
		started := x.path
		if run := ways[1-i]; run != nil && started != x.False {
			run()
		}
		if x.path != x.False {
			outcomes = append(outcomes, x.outcome(when, since, end))
		}
		reached, whole = x.Or(reached, x.path), whole && x.path == started
		x.undo(since)
		x.facts = x.facts[:known]
	}
	if x.path = reached; whole {
		x.path = entry
	}
	x.merge(outcomes)
}
