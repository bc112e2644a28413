package blast

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Rule is a relation in terms: a step can be taken by any of its cases. With no writes it is
// just a set of states. Inputs take any values, and are gone from the result.
type Rule struct {
	Cases    []Case // all write the same cells
	Deadlock bool   // the value of the Deadlock term

	Reads  []int // ascending, with the inputs
	Writes []int // ascending
	Size   int   // the number of terms
	Inputs []int
}

// A Case of a Rule writes where its condition holds.
type Case struct {
	When   *term.Term
	Writes []ground.Write
}

// NewRule makes a rule of one case or more.
func (e *Encoding) NewRule(cases ...Case) *Rule {
	r := &Rule{Cases: cases}
	var roots []*term.Term
	for _, c := range cases {
		roots = append(roots, c.When)
		for _, w := range c.Writes {
			roots = append(roots, w.Value)
		}
	}
	e.program.Terms.Walk(func(t *term.Term) {
		if r.Size++; t.Op == term.Cell {
			if r.Reads = append(r.Reads, t.Value); e.program.Cells[t.Value].Role == ground.Input {
				r.Inputs = append(r.Inputs, t.Value)
			}
		}
	}, roots...)
	slices.Sort(r.Reads)
	for _, w := range cases[0].Writes {
		r.Writes = append(r.Writes, w.Cell)
	}
	return r
}

// Whole returns the pairs of a rule from all states. That may take exponential time.
func (e *Encoding) Whole(r *Rule) bdd.Node {
	return e.BDD.Scope(func() bdd.Node {
		return e.Forget(e.blast(r, bdd.True, e.Valid(r.Reads, Before)), r.Inputs, Before)
	})
}

// From returns the pairs of a rule from a set of states, which tests no cell that it does not read.
func (e *Encoding) From(r *Rule, set bdd.Node) bdd.Node {
	// To blast a term costs about as much, for each node of the set, as to evaluate it this often.
	const evaluationsPerNode = 32
	if set == bdd.False {
		return set
	}
	return e.BDD.Scope(func() bdd.Node {
		set = e.BDD.And(set, e.Valid(r.Reads, Before))
		affordable := big.NewInt(int64(e.BDD.Size(set)+1) * evaluationsPerNode)
		if e.BDD.Count(set, e.Levels(r.Reads, Before)).Cmp(affordable) <= 0 && e.program.Tuning.Take(tuning.EvaluateStates) {
			return e.Forget(e.evaluate(r, set), r.Inputs, Before)
		}
		return e.Forget(e.blast(r, set, set), r.Inputs, Before)
	})
}

func (e *Encoding) blast(r *Rule, care, within bdd.Node) bdd.Node {
	b := e.Blaster()
	b.Care, b.Deadlock = care, r.Deadlock
	union := bdd.False
	for _, c := range r.Cases {
		union = e.BDD.Or(union, b.pairs(c, within))
	}
	return union
}

func (b *Blaster) pairs(c Case, within bdd.Node) bdd.Node {
	// A guard that comes first keeps each write small. But one long conjunction, as of a
	// broadcast, would be copied once for each write.
	const many = 16
	pairs := b.BDD.And(b.Condition(c.When), within)
	if len(c.Writes) > many && b.Care == bdd.True && pairs != bdd.False {
		each := []bdd.Node{pairs}
		for _, w := range c.Writes {
			each = append(each, b.Assigned(w, After, bdd.True))
		}
		return b.All(each)
	}
	writes := slices.Clone(c.Writes)
	slices.SortStableFunc(writes, func(v, w ground.Write) int { return b.words[w.Cell] - b.words[v.Cell] })
	for _, w := range writes {
		if pairs != bdd.False {
			pairs = b.Assigned(w, After, pairs)
		}
	}
	return pairs
}

// evaluate builds the pairs one state at a time.
func (e *Encoding) evaluate(r *Rule, set bdd.Node) bdd.Node {
	levels := slices.Concat(e.Levels(r.Reads, Before), e.Levels(r.Writes, After))
	slices.Sort(levels)
	eval, after := term.Evaluator{Deadlock: r.Deadlock}, make(transition.Point, e.Width)
	union := bdd.False
	e.List(set, r.Reads, func(state []int, before transition.Point) bool {
		eval.At(state)
		for _, c := range r.Cases {
			if eval.Holds(c.When) {
				for _, w := range c.Writes {
					e.put(after, w.Cell, eval.Value(w.Value))
				}
				union = e.BDD.Or(union, e.pair(before, after, levels))
			}
		}
		e.BDD.Charge(eval.Work / term.EvaluationsPerWork)
		eval.Work = 0
		return true
	})
	return union
}

// Solve finds inputs with which a case applies in a state and, unless next is nil, writes what
// next has. It returns the state with those inputs, or nil.
func (e *Encoding) Solve(c Case, state, next []int) []int {
	defer e.BDD.Release(e.BDD.Mark())
	b := e.Blaster()
	b.State = state
	inputs := b.Condition(c.When)
	for _, w := range c.Writes {
		if inputs != bdd.False && next != nil {
			inputs = e.BDD.And(inputs, b.Equals(w.Value, next[w.Cell]))
		}
	}
	if inputs != bdd.False {
		inputs = e.BDD.And(inputs, e.Valid(e.NewRule(c).Inputs, Before))
	}
	if inputs == bdd.False {
		return nil
	}
	p := e.Encode(state)
	e.BDD.Nearest(inputs, p)
	return e.Decode(p)
}
