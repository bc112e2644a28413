package zone

// This file takes the questions through the searches.

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// A work is that on one ground program.
type work struct {
	*graph
	closer *graph // the last that watched some clocks; may be nil
	closed []int  // those clocks

	agenda *check.Agenda
	config machine.Config
	fault  *goal
	goals  map[*check.Question]*goal // of the questions that one path answers
}

// Answer answers the open questions, which must be ones that zones can. One with no formula and no
// extremum asks for the count.
func Answer(ctx context.Context, a *check.Agenda, c machine.Config) error {
	defer c.Phase("")
	for {
		c := check.Configure(c.Unguessed(a.Model), a.Open)
		c.Poll = func(work int, bytes int64) error { return c.Spend(ctx, work, bytes) }
		c.Timed, c.Postpone = true, c.Switches.Take(tuning.PostponeCalls)
		c.Phase("ground")
		p, err := ground.Ground(a.Model, c.Options)
		if err != nil {
			return err
		}
		c.Adopt(p)
		if err = halt.Catch(func() { newWork(p, a, c).run() }); !errors.Is(err, errRelaxed) || len(a.Open) == 0 {
			return err
		}
	}
}

func newWork(p *ground.Program, a *check.Agenda, c machine.Config) *work {
	var measured []int
	for e, v := range p.Values {
		for clock := v.Term.Lo; e.Type.Kind == frontend.Clock && clock <= v.Term.Hi; clock++ {
			measured = append(measured, clock)
		}
	}
	s := newSpace(p, &meter{spend: c.Poll}, c.Assumed, measured)
	if s.findStarts(); len(s.starts) == 0 {
		halt.With(machine.NoInitialState(p.Model, s.startup))
	}
	w := &work{graph: newGraph(s, nil), agenda: a, config: c, fault: &goal{among: faults}, goals: map[*check.Question]*goal{}}
	for _, q := range a.Open {
		if side, then := q.Reaching(); side != nil && (then == verdict.False || len(s.starts) == 1) {
			atom, holds, _ := side.Goal()
			w.goals[q] = s.goalOf(p.Literal(atom, holds))
		}
	}
	return w
}

func (w *work) run() {
	w.config.Phase("search")
	w.explore(w.visit)
	for _, q := range w.agenda.Open {
		if w.config.Phase("check"); w.agenda.IsOpen(q) {
			w.settle(q)
		}
	}
}

// visit answers the questions whose goals, or a fault, turn up in a node, and reports whether none is left.
func (w *work) visit(n *node, first bool) bool {
	if first {
		w.config.Found(math.Log2(float64(len(w.reached))))
	}
	w.look(w.fault, n, first)
	for _, q := range w.agenda.Open {
		for _, e := range q.Atoms {
			w.confirm(w.Values[e], n)
		}
		if t := w.goals[q]; t != nil && w.look(t, n, first) {
			w.witness(q, t.way)
		} else if side, _ := q.Reaching(); w.fault.way != nil && side == nil && len(q.Atoms) > 0 { // a count goes on
			w.fail(q, w.fault.way, (*run).stepFault)
		}
	}
	return len(w.agenda.Open) == 0
}

// confirm starts the work again if a loop of an atom was cut too short for a node.
func (w *work) confirm(v *ground.Value, n *node) {
	if v.Escape == w.Terms.False {
		return
	}
	w.fill(w.callsIn(v.Escape), n.at)
	for _, w.eval.Deadlock = range []bool{false, true} {
		for _, z := range w.cases(w.condition(v.Escape), n.at, n.zone, nil) {
			w.relax(&v.Hazards, w.stand(n.at, choice{}, func(clock, bound int) bool { return z.Allows(w.constraint(clock, bound)) }))
		}
	}
}

// watching returns a complete graph that keeps some clocks exact.
func (w *work) watching(clocks []int) *graph {
	if clocks = slices.Compact(slices.Sorted(slices.Values(clocks))); w.closer == nil || !slices.Equal(clocks, w.closed) {
		if w.closer != nil && w.closer != w.graph {
			w.closer.close()
		}
		if w.closer, w.closed = w.graph, clocks; len(clocks) > 0 {
			w.closer = newGraph(w.space, clocks)
		}
	}
	w.closer.explore(func(*node, bool) bool { return false })
	return w.closer
}

// find returns a way to a goal that has been looked for in every node, or nil if there is none. Values
// that extrapolation has added to its clocks are best dispelled by a search that adds none.
func (w *work) find(t *goal) *hop {
	if t.way == nil && t.doubts > 0 && len(t.clocks) > 0 {
		return w.watching(t.clocks).reach(t)
	}
	return w.dispel(t)
}

// settle answers a question on the complete graph.
func (w *work) settle(q *check.Question) {
	t := w.goals[q]
	if t != nil && w.find(t) != nil {
		w.witness(q, t.way)
		return
	}
	if side, then := q.Reaching(); side != nil && t == nil && w.holdsDespiteFaults(q, then) {
		return
	} else if way := w.dispel(w.fault); way != nil {
		w.fail(q, way, (*run).stepFault)
		return
	}
	for _, atom := range q.Atoms {
		if faulty := q.Faults(w.Program, atom); faulty != w.Terms.False {
			if way := w.reach(w.goalOf(faulty)); way != nil {
				w.fail(q, way, func(r *run) *verdict.Fault { return r.atomFault(w.Values[atom]) })
				return
			}
		}
	}
	switch _, then := q.Reaching(); {
	case t != nil:
		w.deliver(q, verdict.Result{Verdict: check.Opposite(then)}, nil)
	case q.Formula != nil:
		w.decide(q)
	case q.Extremum != nil:
		w.deliver(q, w.extremes(q.Extremum), nil)
	default:
		w.deliver(q, verdict.Result{Verdict: verdict.Value}, nil)
	}
}

// holdsDespiteFaults answers that every initial state can reach a goal, if that is so. No fault elsewhere changes that.
func (w *work) holdsDespiteFaults(q *check.Question, then verdict.Verdict) bool {
	holds, _, _ := Translate(q.Property.Formula)
	c, origin := w.checker(maximal), dbm.Origin(w.size)
	if slices.ContainsFunc(w.roots(), func(n *node) bool { return !c.holds(holds).at(n).Holds(origin) }) {
		return false
	}
	w.deliver(q, verdict.Result{Verdict: then}, func(r *verdict.Result) { r.Trace = c.show(&proof{holds, w.roots()[0], nil}).trace })
	return true
}

func (w *work) witness(q *check.Question, way *hop) {
	_, then := q.Reaching()
	w.deliver(q, verdict.Result{Verdict: then}, func(r *verdict.Result) { r.Trace = w.runAlong(way).trace })
}

func (s *space) runAlong(way *hop) *run {
	r := s.newRun(way.at.at)
	r.walk(way)
	return r
}

// atomFault describes the fault of an atom at the end of a run.
func (r *run) atomFault(v *ground.Value) *verdict.Fault {
	r.eval.Deadlock = r.deadlocked()
	r.fill(r.callsIn(v.Term, v.Fault), r.at)
	return v.Describe(r.evaluator(choice{}))
}

func (w *work) fail(q *check.Question, way *hop, describe func(*run) *verdict.Fault) {
	r := w.runAlong(way)
	fault := describe(r)
	fault.Trace = r.trace
	w.deliver(q, verdict.Result{Verdict: verdict.Error, Fault: fault, Trace: r.trace}, nil)
}

// deliver closes a question. Its verdict is in hand before explain, which may be nil, looks for the trace.
func (w *work) deliver(q *check.Question, r verdict.Result, explain func(*verdict.Result)) {
	r.DecidedOn, r.Warnings = verdict.Concrete, w.warnings(q, r.Verdict)
	if w.complete() {
		r.States = big.NewInt(int64(w.count(w.reached)))
	}
	if w.agenda.Hold(q, check.Finding{Result: r, Explain: explain}); explain != nil {
		bytes := w.bytes
		if err := halt.Catch(func() { explain(&r) }); errors.Is(err, errLong) {
			r.MissingTrace = err.Error()
		} else if err != nil {
			halt.With(err)
		}
		w.bytes = bytes
	}
	halt.On(w.agenda.Deliver(check.Answer{Question: q, Result: r}))
}

func (w *work) warnings(q *check.Question, v verdict.Verdict) (warnings []verdict.Warning) {
	if w.fault.way != nil && v != verdict.Error {
		warnings = append(warnings, check.FaultWarning(w.runAlong(w.fault.way).stepFault()))
	}
	for _, premise := range q.Premises {
		if v == verdict.True && w.complete() && !w.mayOccur(w.condition(w.Literal(premise, true))) {
			warnings = append(warnings, check.PremiseWarning(q, premise))
		}
	}
	stuck := slices.ContainsFunc(w.starts, func(p *place) bool { return w.newRun(p).deadlocked() })
	return append(warnings, check.StartWarnings(w.startup, stuck)...)
}

func (g *graph) mayOccur(c condition) bool {
	return slices.ContainsFunc(g.reached, func(p *place) bool {
		return slices.ContainsFunc(g.nodes[p.id], func(n *node) bool { return len(g.where(c, p, n.zone)) > 0 })
	})
}
