package listing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A plan finds the rules that apply in each state of a batch. Rules that ask for the value of one
// term, such as an agent's location or an index, lie behind a fork, so that a state never meets
// those that ask for another.
type plan struct {
	forks []fork
	rules []*rule
}

// A fork parts the states by the value of a term.
type fork struct {
	value *code
	ways  []*plan // by value, from the least; nil where no rule applies
}

// A rule is a condition, with what a state that meets it leads to.
type rule struct {
	kind    kind
	patches []patch // the bits that the state must have
	tests   []test
	choices []choice
	late    []test // those that read an input, or are costly

	body     *code // with a result for each store
	stores   []store
	constant []patch // what else is written
}

// A kind tells what a rule is for.
type kind uint8

const (
	moves kind = iota
	escapes
	faults
	kinds
)

// A test is a term and the value that it must have, as its distance from the least.
type test struct {
	code  *code
	value int
}

// A choice is an input, of which the values above the first are tried only where it matters.
type choice struct {
	cell, lo, hi int
	matters      test
}

// A literal asks that a term has a value.
type literal struct {
	term  *term.Term
	value int
}

// A sketch is a rule that is not yet compiled.
type sketch struct {
	kind     kind
	literals []literal
	step     *ground.Step // nil if it has no inputs and no writes
}

// A planner compiles sketches.
type planner struct {
	*ground.Program
	layout
	codes map[*term.Term]*code
}

// literals takes a condition apart.
func (p *planner) literals(c *term.Term) (all []literal) {
	for _, t := range p.Terms.Conjuncts(c) {
		l := literal{t, 1}
		if t.Op == term.Not {
			l = literal{t.Args[0], 0}
		} else if cell, value, ok := t.Pin(); ok {
			l = literal{cell, value}
		}
		all = append(all, l)
	}
	return all
}

// sketches adds a sketch for each way in which a condition on a step may hold.
func (p *planner) sketches(into []*sketch, k kind, s *ground.Step, c *term.Term) []*sketch {
	const mostWays = 8
	ways := []*term.Term{c}
	for k != moves && ways[0].Op == term.Or && len(ways) < mostWays {
		ways = append(ways, ways[0].Args[1])
		ways[0] = ways[0].Args[0]
	}
	for _, way := range ways {
		if m, led := s.Lead(); led && way != p.Terms.False { // which the condition implies, but may not show
			way = p.Terms.And(p.Terms.Eq(p.Term(p.Model.Agents[m.Agent].Cell), p.Terms.Const(p.Edge(m).From)), way)
		}
		if way != p.Terms.False {
			into = append(into, &sketch{k, p.literals(way), s})
		}
	}
	return into
}

func (p *planner) codeOf(t *term.Term) *code {
	if p.codes[t] == nil {
		p.codes[t] = p.compile(t)
	}
	return p.codes[t]
}

func (p *planner) test(l literal) test { return test{p.codeOf(l.term), l.value - l.term.Lo} }

func (c *code) readsInput() bool {
	return slices.ContainsFunc(c.instructions, func(i instruction) bool { return i.op == opInput })
}

// plan puts the sketches behind forks, first on the terms that most of them ask for.
func (p *planner) plan(sketches []*sketch) *plan {
	const fewWays, waysPerAsker, mostWays = 1 << 8, 16, 1 << 12
	askers := map[*term.Term][]*sketch{}
	for _, s := range sketches {
		for _, l := range s.literals {
			askers[l.term] = append(askers[l.term], s)
		}
	}
	// To part the states costs about as much as three tests of a cell.
	gain := func(t *term.Term, askers int) int {
		if t.Op == term.Cell {
			return askers - 2
		}
		return askers - 1
	}
	whole, placed := &plan{}, map[*sketch]bool{}
	for _, t := range slices.SortedFunc(maps.Keys(askers), func(s, t *term.Term) int {
		return cmp.Or(number(t.Op == term.Cell)-number(s.Op == term.Cell), len(askers[t])-len(askers[s]), int(s.ID-t.ID))
	}) {
		open := slices.Compact(slices.DeleteFunc(askers[t], func(s *sketch) bool { return placed[s] }))
		if gain(t, len(open)) <= 0 || t.Hi-t.Lo >= min(max(fewWays, waysPerAsker*len(open)), mostWays) || p.codeOf(t).readsInput() || !p.Tuning.Take(tuning.ForkOnValue) {
			continue
		}
		for _, s := range open {
			placed[s] = true
		}
		whole.forks = append(whole.forks, p.fork(t, open))
	}
	for _, s := range sketches {
		if !placed[s] {
			if r := p.rule(s); r != nil {
				whole.rules = append(whole.rules, r)
			}
		}
	}
	return whole
}

func (p *planner) fork(t *term.Term, sketches []*sketch) fork {
	ways := make([][]*sketch, t.Hi-t.Lo+1)
	for _, s := range sketches {
		asked := s.literals[slices.IndexFunc(s.literals, func(l literal) bool { return l.term == t })]
		s.literals = slices.DeleteFunc(s.literals, func(l literal) bool { return l == asked })
		ways[asked.value-t.Lo] = append(ways[asked.value-t.Lo], s)
	}
	f := fork{p.codeOf(t), make([]*plan, len(ways))}
	for i, way := range ways {
		if way != nil {
			f.ways[i] = p.plan(way)
		}
	}
	return f
}

// rule compiles a sketch, or returns nil if it plainly never applies.
func (p *planner) rule(s *sketch) *rule {
	r, pinned, tested := &rule{kind: s.kind}, map[*term.Term]int{}, []literal(nil)
	for _, l := range s.literals {
		if value, ok := pinned[l.term]; ok && value != l.value {
			return nil
		}
		if pinned[l.term] = l.value; l.term.Op == term.Cell && p.Cells[l.term.Value].Role != ground.Input {
			r.patches = withPatch(r.patches, p.fields[l.term.Value], l.value)
		} else {
			tested = append(tested, l)
		}
	}
	for _, t := range p.tests(tested) {
		if t.code.readsInput() {
			r.late = append(r.late, t)
		} else {
			r.tests = append(r.tests, t)
		}
	}
	var computed []ground.Write
	if s.kind == moves {
		for _, w := range s.step.Writes {
			if w.Value.Op == term.Const {
				r.constant = withPatch(r.constant, p.fields[w.Cell], w.Value.Value)
			} else {
				computed = append(computed, w)
			}
		}
	}
	r.body, r.stores = p.compileWrites(computed)
	r.choices = p.choices(s.step, r)
	return r
}

// tests compiles some literals, the cheapest first. Costly ones become one test if they share most of their terms.
func (p *planner) tests(literals []literal) (tests []test) {
	const cheap = 24 // instructions
	costly, apart := p.Terms.True, 0
	for _, l := range literals {
		tests = append(tests, p.test(l))
		if size := len(p.codeOf(l.term).instructions); size > cheap {
			costly, apart = p.Terms.And(costly, p.Terms.Eq(l.term, p.Terms.Const(l.value))), apart+size
		}
	}
	if apart > 0 && 3*len(p.codeOf(costly).instructions) < 2*apart {
		tests = append(slices.DeleteFunc(tests, func(t test) bool { return len(t.code.instructions) > cheap }), p.test(literal{costly, 1}))
	}
	slices.SortStableFunc(tests, func(s, t test) int { return s.code.laneWork - t.code.laneWork })
	return tests
}

// choices lists the inputs that a rule reads.
func (p *planner) choices(s *ground.Step, r *rule) (choices []choice) {
	for _, t := range append(r.late[:len(r.late):len(r.late)], test{code: r.body}) {
		for _, i := range t.code.instructions {
			if i.op == opInput && !slices.ContainsFunc(choices, func(c choice) bool { return c.cell == i.j }) {
				choices = append(choices, choice{i.j, p.Cells[i.j].Lo, p.Cells[i.j].Hi, p.test(literal{cmp.Or(s.Dilemmas[i.j], p.Terms.True), 1})})
			}
		}
	}
	return choices
}
