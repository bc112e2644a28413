package zone

// This file makes runs with exact delays of ways through zones.

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/verdict"
)

var errLong = errors.New("it runs past the limit of " + fmt.Sprint(limits.TraceSteps) + " steps")

// A run is a trace that is being made. Its numbers are shared, and never change.
type run struct {
	*space
	trace *verdict.Trace
	at    *place
	now   []*big.Rat // by clock
	set   []int      // by clock: the state that its last reset led to
	room  dbm.Union  // the values with which its loop starts again; nil if they keep to one region
}

func (s *space) newRun(start *place) *run {
	r := &run{space: s, trace: &verdict.Trace{Loop: -1}, set: make([]int, len(s.Model.Clocks))}
	r.arrive(start, slices.Repeat([]*big.Rat{new(big.Rat)}, len(s.Model.Clocks)))
	return r
}

func (r *run) arrive(p *place, clocks []*big.Rat) {
	t := r.trace
	if len(t.States) > limits.TraceSteps {
		halt.With(errLong)
	}
	r.at, r.now = p, clocks
	t.States = append(t.States, slices.Clone(r.enter(p)[:len(r.Model.Cells)]))
	t.Clocks, t.Delays = append(t.Clocks, clocks), append(t.Delays, new(big.Rat))
	r.charge(16 * (1 + len(clocks)))
	r.bytes += int64(8*len(r.Cells) + 100*len(clocks))
}

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

// readings returns the value of each clock of the zones.
func (r *run) readings() []*big.Rat {
	values := slices.Repeat([]*big.Rat{new(big.Rat)}, r.size)
	for clock, row := range r.rows {
		if row > 0 {
			values[row] = r.now[clock]
		}
	}
	return values
}

// parts splits values into whole numbers and the ranks of their fractions. The first value is 0.
func parts(values []*big.Rat) (wholes, ranks []int) {
	var fractions []*big.Rat
	for _, v := range values {
		n := int(floor(v).Int64())
		wholes, fractions = append(wholes, n), append(fractions, new(big.Rat).Sub(v, whole(n)))
	}
	sorted := slices.CompactFunc(slices.SortedFunc(slices.Values(fractions), (*big.Rat).Cmp), func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	for _, f := range fractions {
		rank, _ := slices.BinarySearchFunc(sorted, f, (*big.Rat).Cmp)
		ranks = append(ranks, rank)
	}
	return wholes, ranks
}

// point returns the least zone that has the present values. Any other has all of it or none.
func (r *run) point() dbm.Zone {
	wholes, ranks := parts(r.readings())
	return dbm.New(r.size, func(i, j int) dbm.Bound {
		return dbm.AtMost(wholes[i]-wholes[j]) + dbm.Bound(min(max(ranks[i]-ranks[j], -1), 1))
	})
}

// region names the place, and all of the present values that any test can tell apart.
func (r *run) region() string {
	values := r.readings()
	for clock, row := range r.rows {
		if last := (r.known[clock] + 1) / 2; row > 0 && values[row].Cmp(whole(last)) > 0 {
			values[row] = whole(last + 1)
		}
	}
	wholes, ranks := parts(values)
	return fmt.Sprint(r.at.id, wholes, ranks)
}

func (r *run) pass(delay *big.Rat) {
	if delay.Sign() == 0 {
		return
	}
	last := &r.trace.Delays[len(r.trace.Delays)-1]
	*last, r.now = new(big.Rat).Add(*last, delay), slices.Clone(r.now)
	for clock, value := range r.now {
		r.now[clock] = new(big.Rat).Add(value, delay)
	}
}

// A brink is one end of an interval of delays.
type brink struct {
	at   *big.Rat // nil if there is none
	open bool
}

// tighten moves a brink to another if that lies further in: towards is 1 for a lower brink, and -1 for an upper one.
func (e *brink) tighten(to brink, towards int) {
	if e.at == nil || to.at.Cmp(e.at) == towards || to.at.Cmp(e.at) == 0 && to.open {
		*e = to
	}
}

func (e brink) admits(delay *big.Rat) bool {
	return e.at == nil || delay.Cmp(e.at) < 0 || delay.Cmp(e.at) == 0 && !e.open
}

// wait lets the least time pass that leads into a zone. If there is no least, it takes one with a small denominator.
func (r *run) wait(gate dbm.Zone) {
	first, last := brink{at: new(big.Rat)}, brink{}
	for row, value := range r.readings()[:r.spare()] {
		if row == 0 {
			continue
		}
		b := gate.At(0, row)
		first.tighten(brink{new(big.Rat).Sub(whole(-b.Value()), value), b.Strict()}, 1)
		if b = gate.At(row, 0); b != dbm.Infinite {
			last.tighten(brink{new(big.Rat).Sub(whole(b.Value()), value), b.Strict()}, -1)
		}
	}
	delay := first.at
	if !last.admits(delay) || first.open && last.at != nil && last.at.Cmp(delay) == 0 {
		panic("zone: no delay leads to where a way goes on")
	}
	for scale := big.NewInt(1); first.open; scale = new(big.Int).Lsh(scale, 1) {
		below := floor(new(big.Rat).Mul(first.at, new(big.Rat).SetInt(scale)))
		if delay = new(big.Rat).SetFrac(below.Add(below, big.NewInt(1)), scale); last.admits(delay) {
			break
		}
	}
	r.pass(delay)
}

// evaluator returns one that stands at the end of the run, with the inputs of a choice.
func (r *run) evaluator(c choice) *term.Evaluator {
	return r.stand(r.at, c, func(clock, bound int) bool {
		order := r.now[clock].Cmp(whole((bound + 1) / 2))
		return order < 0 || order == 0 && bound%2 == 0
	})
}

func (r *run) take(a *action) {
	e, clocks := r.evaluator(a.choice), slices.Clone(r.now)
	for _, reset := range a.Resets {
		if value := e.Value(reset.Value); value >= 0 {
			clocks[reset.Cell], r.set[reset.Cell] = whole(value), len(r.trace.States)
		}
	}
	r.trace.Steps = append(r.trace.Steps, a.Label(e))
	r.arrive(a.to, clocks)
}

// walk follows a way to its goal, and returns the node of that.
func (r *run) walk(h *hop) *node {
	for r.wait(h.gate); h.via != nil; r.wait(h.gate) {
		r.take(h.via)
		h = h.next
	}
	return h.at
}

// deadlocked reports whether no action is possible, now or later.
func (r *run) deadlocked() bool {
	future := r.point()
	if r.at.delays {
		future.Delay()
	}
	future = future.With(r.at.invariant...)
	able := false
	r.follow(r.at, future, func(a *action, _ dbm.Zone) { able = able || a.to != nil })
	return !able
}

// rest ends the run in its last state, which then repeats.
func (r *run) rest() {
	var last brink
	values := r.readings()
	for _, c := range r.at.invariant {
		last.tighten(brink{new(big.Rat).Sub(whole(c.Bound.Value()), values[c.I]), c.Bound.Strict()}, -1)
	}
	if r.at.delays && last.at != nil && !last.open {
		r.pass(last.at)
	}
	r.trace.Steps, r.trace.Loop = append(r.trace.Steps, verdict.Step{Channel: -1, Idle: !r.deadlocked()}), len(r.trace.States)-1
}

// loop ends the run, whose last state is like an earlier one.
func (r *run) loop(to int) {
	t, last := r.trace, len(r.trace.States)-1
	t.States, t.Clocks, t.Delays, t.Loop = t.States[:last], t.Clocks[:last], t.Delays[:last], to
}

// stepFault describes the fault of a step at the end of the run.
func (r *run) stepFault() *verdict.Fault {
	point := r.point()
	a := r.at.actions[slices.IndexFunc(r.at.actions, func(a *action) bool { return a.to == nil && !point.With(a.guard...).Empty() })]
	return a.Describe(r.evaluator(a.choice))
}
