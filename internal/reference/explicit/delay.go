package explicit

import (
	"iter"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// Delays gives the delays that s allows, from 0 on.
func (m *Machine) Delays(s verdict.State) Span {
	var all []Span
	for span := range m.Phases(s) {
		all = extend(all, span)
	}
	return all[0]
}

// Phases cuts the delays that s allows into spans, within which no atom changes its value. It
// yields them in order, each with the machine at one of its instants.
func (m *Machine) Phases(s verdict.State, atoms ...*frontend.Expr) iter.Seq2[Span, *Machine] {
	return survey(m, s, func(at *Machine) *Machine {
		for _, e := range atoms {
			_, _ = at.Eval(e, s)
		}
		return m.At(at.clocks)
	})
}

// A Chance is a step with the delays after which it is possible.
type Chance struct {
	Step verdict.Step
	When []Span // ascending, and apart
}

// Chances lists the steps that s has now or after a delay, the earliest first, and none in a
// deadlock. It also gives the delays after which Successors finds a fault.
func (m *Machine) Chances(s verdict.State) (chances []Chance, faulty []Span) {
	type outcome struct {
		next  []Transition
		fault *verdict.Fault
	}
	index := map[string]int{} // in chances
	for span, o := range survey(m, s, func(at *Machine) (o outcome) {
		o.next, o.fault = at.Successors(s)
		return o
	}) {
		for _, t := range o.next {
			var key []byte
			for _, move := range t.Step.Moves {
				key = pack(pack(key, []int{move.Agent, move.Edge}), move.Select)
			}
			i, known := index[string(key)]
			if !known {
				i, chances = len(chances), append(chances, Chance{Step: t.Step})
				index[string(key)] = i
			}
			chances[i].When = extend(chances[i].When, span)
		}
		if o.fault != nil {
			faulty = extend(faulty, span)
		}
	}
	return chances, faulty
}

// Stuck tells whether s is a deadlock: it has no step, now or after any delay.
func (m *Machine) Stuck(s verdict.State) bool {
	acts := func(at *Machine) bool { return at.someStep(s, func(verdict.Step) bool { return true }) }
	if !m.model.Timed {
		return !acts(m)
	}
	for _, can := range survey(m, s, acts) {
		if can {
			return false
		}
	}
	return true
}

// CanIdle tells whether s may stay as it is for ever, in Uppaal's reading of liveness.
func (m *Machine) CanIdle(s verdict.State) bool {
	if m.model.Timed {
		return m.Delays(s).To == nil
	}
	return !m.Hurried(s)
}

// Hurried tells whether s stops time by an urgent or committed location, or by an urgent channel.
func (m *Machine) Hurried(s verdict.State) bool {
	for _, a := range m.model.Agents {
		if l := location(a, s); l.Urgent || l.Committed {
			return true
		}
	}
	if !m.urgent {
		return false
	}
	offers, _ := (&evaluator{machine: m, state: s}).offers(false)
	for range m.candidates(slices.DeleteFunc(offers, func(o offer) bool { return o.channel < 0 || !m.model.Channels[o.channel].Urgent })) {
		return true
	}
	return false
}

// Admits tells whether every invariant holds in s.
func (m *Machine) Admits(s verdict.State) bool { return m.violated(m.invariants(s), s) == nil }

// survey cuts the delays that s allows into instants and open spans, and yields the answer to a
// question in each. An answer can change only where a clock meets a number that it is compared with.
// So one instant speaks for a span if nothing that was compared there makes a cut inside it.
func survey[T any](m *Machine, s verdict.State, ask func(*Machine) T) iter.Seq2[Span, T] {
	return func(yield func(Span, T) bool) {
		var cuts cuts
		watched := m.Watch(func(clock, number int) { cuts.add(new(big.Rat).Sub(whole(number), m.clocks[clock])) })
		span := instant(new(big.Rat))
		if !yield(span, ask(watched)) || m.Hurried(s) {
			return
		}
		for span.To != nil {
			span = cuts.following(span)
			var answer T
			admitted := false
			for known := -1; known != len(cuts); span = cuts.shorten(span) {
				known = len(cuts)
				at := watched.After(span.Pick())
				if admitted = at.Admits(s); admitted {
					answer = ask(at)
				}
			}
			if !admitted || !yield(span, answer) {
				return
			}
		}
	}
}

// cuts holds, in ascending order, the delays at which a clock meets a number.
type cuts []*big.Rat

func (c *cuts) add(delay *big.Rat) {
	if i, found := slices.BinarySearchFunc(*c, delay, (*big.Rat).Cmp); !found {
		*c = slices.Insert(*c, i, delay)
	}
}

// following gives the instant that ends an open span, or the open span that starts at an instant.
func (c cuts) following(s Span) Span {
	if s.OpenTo {
		return instant(s.To)
	}
	return c.shorten(Span{From: s.To, OpenFrom: true, OpenTo: true})
}

// shorten ends an open span at the first cut after its start.
func (c cuts) shorten(s Span) Span {
	if i := slices.IndexFunc(c, s.Contains); s.OpenTo && i >= 0 {
		s.To = c[i]
	}
	return s
}
