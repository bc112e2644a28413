package zone

// This file finds what a step does in a place. It is evaluated until it tests a clock, and then again
// for each answer that a zone allows. The tree of these questions is kept, so that each is asked once.

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

type step struct {
	*ground.Step
	gate   *term.Term // without it nothing happens, whatever the inputs
	inputs []int
	pins   [][2]int // cells with the values that the gate asks of them, which are quick to compare
}

// A choice is a step with values for its first inputs.
type choice struct {
	*step
	values []int
}

// A branch is a choice that is not yet evaluated, a test with a way for each answer, a way for each
// value of an input, or an action. With none of these, nothing happens.
type branch struct {
	choice
	test   dbm.Constraint
	ways   []branch
	action *action
}

// An action is what a choice does for some clock values.
type action struct {
	choice
	from, to *place // it faults if it leads nowhere
	guard    []dbm.Constraint
	resets   []reset
}

type reset struct{ row, value int }

func (s *space) prepareSteps() {
	b, input := s.Terms, func(cell int) bool { return s.Cells[cell].Role == ground.Input }
	bracket := b.Bracketing(func(t *term.Term) (term.Bracket, bool) { return b.Unknown(), t.Op == term.Cell && input(t.Value) })
	for _, own := range slices.Concat(s.Guards, s.Steps) {
		prepared := &step{Step: own, gate: b.And(cmp.Or(own.Offered, b.True), b.Or(own.Enabled, own.Fault, own.Escape))}
		prepared.inputs = slices.DeleteFunc(b.Support(own.Terms()...), func(cell int) bool { return !input(cell) })
		if len(prepared.inputs) > 0 {
			prepared.gate = bracket(prepared.gate).May
		}
		for _, c := range b.Conjuncts(prepared.gate) {
			if cell, value, ok := c.Pin(); ok {
				prepared.pins = append(prepared.pins, [2]int{cell.Value, value})
			}
		}
		list := &s.unled
		if lead, ok := own.Lead(); ok {
			list = &s.leaving[lead.Agent][s.Edge(lead).From]
		}
		*list = append(*list, prepared)
		s.charge(16)
	}
}

// A trial is an evaluation under some answers to tests.
type trial struct {
	*space
	answers []dbm.Constraint
	open    dbm.Constraint // the first test that they do not decide
}

func (t *trial) undecided() bool { return t.open.I != 0 }

func (t *trial) answer(clock, bound int) bool {
	if t.undecided() {
		return false
	}
	c := t.constraint(clock, bound)
	for _, known := range t.answers {
		if known.I == c.I && known.Bound <= c.Bound {
			return true
		} else if known.J == c.I && known.Bound <= c.Not().Bound {
			return false
		}
	}
	t.open = c
	return false
}

// stand moves the evaluator to a place, with the inputs of a choice.
func (s *space) stand(p *place, c choice, clock func(clock, bound int) bool) *term.Evaluator {
	state := s.enter(p)
	for i, value := range c.values {
		state[c.inputs[i]] = value
	}
	return s.evaluate(clock)
}

// evaluate moves the evaluator to the values at hand.
func (s *space) evaluate(clock func(clock, bound int) bool) *term.Evaluator {
	s.charge(1 + s.eval.Work/term.EvaluationsPerWork)
	s.eval.Clock, s.eval.Work = clock, 0
	s.eval.At(s.state)
	return &s.eval
}

// open finds the steps that may do something in a place.
func (s *space) open(p *place) {
	lists, state := [][]*step{s.unled}, s.enter(p)
	for agent, a := range s.Model.Agents {
		lists = append(lists, s.leaving[agent][state[a.Cell]])
	}
	t := &trial{space: s}
	answer := t.answer
	e := s.stand(p, choice{}, answer)
	for _, steps := range lists {
		for _, own := range steps {
			if slices.ContainsFunc(own.pins, func(pin [2]int) bool { return state[pin[0]] != pin[1] }) {
				continue
			} else if e.Holds(own.gate) || t.undecided() {
				p.branches = append(p.branches, &branch{choice: choice{step: own}})
			}
			if t.undecided() { // so the evaluator remembers values that are wrong
				t.open = dbm.Constraint{}
				e = s.stand(p, choice{}, answer)
			}
		}
	}
	p.opened, s.bytes = true, s.bytes+int64(100*len(p.branches))
}

// settle evaluates the choice of a branch under the answers that lead to it.
func (s *space) settle(p *place, b *branch, answers []dbm.Constraint) {
	c, t := b.choice, &trial{space: s, answers: answers}
	e, found := s.stand(p, c, t.answer), branch{}
	if e.Holds(c.gate) && !t.undecided() {
		if len(c.values) < len(c.inputs) {
			found.ways = s.choices(c, e)
		} else {
			found.action = t.act(p, c, e)
		}
	}
	if t.undecided() {
		found = branch{test: t.open, ways: []branch{{choice: c}, {choice: c}}}
	}
	*b, s.bytes = found, s.bytes+int64(100*len(found.ways))
}

// choices returns a branch for each value of the next input that may make a difference.
func (s *space) choices(c choice, e *term.Evaluator) (ways []branch) {
	cell := c.inputs[len(c.values)]
	last := s.Cells[cell].Hi
	if dilemma := c.Dilemmas[cell]; dilemma != nil && !e.Holds(dilemma) {
		last = s.Cells[cell].Lo
	}
	for value := s.Cells[cell].Lo; value <= last; value++ {
		ways = append(ways, branch{choice: choice{c.step, append(slices.Clip(c.values), value)}})
	}
	return ways
}

// act returns the action of a choice that has all its inputs; or nil, which means nothing if a test is open.
func (t *trial) act(p *place, c choice, e *term.Evaluator) *action {
	if e.Holds(c.Escape) && !t.undecided() {
		t.hazard(&c.Hazards, e)
	}
	faults := e.Holds(c.Fault)
	if !faults && !e.Holds(c.Enabled) {
		return nil
	}
	a := &action{choice: c, from: p, guard: slices.Clone(t.answers)}
	var next []int
	if !faults {
		next = c.Apply(e, e.State())
		for _, r := range c.Resets {
			if value := e.Value(r.Value); value >= 0 && t.rows[r.Cell] > 0 {
				a.resets = append(a.resets, reset{t.rows[r.Cell], value})
			}
		}
	}
	if t.undecided() {
		return nil
	} else if !faults {
		a.to = t.placeOf(next)
	}
	p.actions, t.bytes = append(p.actions, a), t.bytes+int64(140+24*len(a.guard)+16*len(a.resets))
	return a
}

// hazard deals with an escape, once no test is open that tells which it is.
func (t *trial) hazard(h *ground.Hazards, e *term.Evaluator) {
	if h.Told(func(_, told *term.Term) { e.Value(told) }); !t.undecided() {
		t.relax(h, e)
	}
}

// follow calls visit with each action that some values of a zone allow, and with those values.
func (s *space) follow(p *place, z dbm.Zone, visit func(*action, dbm.Zone)) {
	if !p.opened {
		s.open(p)
	}
	var descend func(b *branch, z dbm.Zone, answers []dbm.Constraint)
	descend = func(b *branch, z dbm.Zone, answers []dbm.Constraint) {
		if b.step != nil {
			s.settle(p, b, answers)
		}
		if b.action == nil && b.ways == nil {
			return
		} else if len(answers) > 0 {
			s.handle(1)
			z = z.With(answers[len(answers)-1])
		}
		if b.action != nil {
			visit(b.action, z)
		}
		for i := range b.ways {
			if c := [2]dbm.Constraint{b.test, b.test.Not()}[i%2]; b.test.I == 0 {
				descend(&b.ways[i], z, answers)
			} else if z.Allows(c) {
				descend(&b.ways[i], z, append(answers, c))
			}
		}
	}
	answers := make([]dbm.Constraint, 0, 8)
	for _, b := range p.branches {
		descend(b, z, answers)
	}
}
