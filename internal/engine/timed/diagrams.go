package timed

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/tick"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/engine/zone"
	"github.com/symabs/symabs/verdict"
)

var errTooFine = errors.New("a clock would count too many ticks")

// rewritten returns a configuration whose machines take another program for a timed one.
func rewritten(c machine.Config, by func(*ground.Program) *ground.Program) machine.Config {
	c.Timed = true
	c.Reduce = func(p *ground.Program, _ reduce.Pace) (*ground.Program, error) {
		if p = by(p); p == nil {
			return nil, errTooFine
		}
		return p, nil
	}
	return c
}

// prove answers the questions whose runs the may-program does not have. It starts with all clocks
// hidden, and brings back those that rule out a spurious run.
func (p Plan) prove(ctx context.Context, a *check.Agenda, c machine.Config) error {
	if !c.Switches.Take(tuning.HideClocks) {
		return nil
	}
	sought := map[*frontend.Expr]bool{}
	for _, q := range a.Open {
		for _, premise := range q.Premises {
			sought[premise] = true
		}
		if t := questOf(q); t != nil {
			for _, f := range t.literals() {
				sought[f.Atom] = f.Holds
			}
		}
	}
	return eachTask(a, c, (*quest).refutable, func(k task) error { return p.refine(ctx, k, c, sought) })
}

func (p Plan) refine(ctx context.Context, k task, c machine.Config, sought map[*frontend.Expr]bool) error {
	s := &sight{model: k.agenda.Model, removed: p.Removed, lasting: k.vigil != nil || k.cycles}
	for {
		var timed *ground.Program
		var blamed []int
		may := rewritten(c, func(program *ground.Program) *ground.Program {
			timed = program
			return tick.May(program, s.has, sought, k.vigil)
		})
		err := k.ask(ctx, may, p.May, func(t *quest, r *verdict.Result) bool {
			if k.vigil != nil && mayFault(timed, t) { // which the vigil may have kept it from reaching
				return false
			} else if r.Verdict == check.Opposite(t.found) {
				r.DecidedOn, r.Trace, r.States = verdict.May, nil, nil
				return true
			}
			blamed = append(blamed, s.blame(ctx, timed, t, r.Trace)...)
			return false
		})
		if err != nil || !s.widen(blamed) {
			return err
		}
	}
}

// witness answers the questions whose runs can have whole delays.
func (p Plan) witness(ctx context.Context, a *check.Agenda, c machine.Config) error {
	if !c.Switches.On(tuning.PeelOperator) || !c.Switches.Take(tuning.WholeTime) { // a tableau shows only the outer path
		return nil
	}
	return eachTask(a, c, func(t *quest) bool { return t.findable(a.Model) }, func(k task) error { return p.find(ctx, k, c) })
}

func (p Plan) find(ctx context.Context, k task, c machine.Config) error {
	var timed *ground.Program
	whole := rewritten(c, func(program *ground.Program) *ground.Program {
		timed = program
		return tick.Whole(program, k.vigil)
	})
	return k.ask(ctx, whole, p.Must, func(t *quest, r *verdict.Result) bool {
		if r.Verdict != t.found || r.Trace == nil || r.Trace.Spurious || !t.simple && mayFault(timed, t) || (t.stays == nil || k.vigil != nil) != (r.Trace.Loop < 0) {
			return false
		}
		trace, note, _ := zone.Clocked(timed, r.Trace, k.vigil != nil, func(int, int64) error { return ctx.Err() })
		*r = verdict.Result{Verdict: r.Verdict, DecidedOn: verdict.Must, Trace: trace, Time: r.Time}
		if note != "" {
			r.Notes = []string{note}
		}
		return trace != nil
	})
}

// mayFault reports whether a step or an atom has a fault in some state, which would be the verdict if it
// is reachable. An assumption may hide one.
func mayFault(p *ground.Program, t *quest) bool {
	risky := func(h ground.Hazards) bool { return p.Terms.Or(h.Fault, h.Escape) != p.Terms.False }
	return slices.ContainsFunc(slices.Concat(p.Steps, p.Guards), func(s *ground.Step) bool { return risky(s.Hazards) }) ||
		slices.ContainsFunc(t.literals(), func(f *zone.Formula) bool { return risky(p.Values[f.Atom].Hazards) })
}

// squeeze answers a count, if the may-program reaches no more values of the cells than whole delays do.
func squeeze(ctx context.Context, a *check.Agenda, c machine.Config) error {
	if !c.Switches.On(tuning.HideClocks) || !c.Switches.On(tuning.WholeTime) {
		return nil
	}
	least, err := countCells(ctx, a.Model, rewritten(c, func(p *ground.Program) *ground.Program { return tick.Whole(p, nil) }))
	for _, visible := range []bool{false, true} {
		if err != nil || least == nil {
			break
		}
		var most *big.Int
		most, err = countCells(ctx, a.Model, rewritten(c, func(p *ground.Program) *ground.Program {
			return tick.May(p, func(int) bool { return visible }, nil, nil)
		}))
		if most != nil && most.Cmp(least) == 0 {
			return a.Deliver(check.Answer{Question: a.Open[0], Result: verdict.Result{Verdict: verdict.Value, States: most}})
		}
	}
	return err
}

// countCells returns the number of values that the model's own cells reach, or nil if a fault is reachable.
func countCells(ctx context.Context, model *frontend.Model, c machine.Config) (count *big.Int, err error) {
	err = machine.Run(ctx, model, c, func(m *machine.Machine) {
		if all := search.New(m.Concrete()).Reachable(); m.Faults(all) == bdd.False {
			own := m.Bits.Select(func(cell int) bool { return cell < len(model.Cells) && !model.Cells[cell].Meta })
			count = m.BDD.Count(m.Bits.Project(all, own), m.Bits.Levels(own, blast.Before))
		}
	})
	return count, err
}
