// Package abstraction checks a model with some of its variables hidden, by the method of Jamroga
// and Kim, and gives verdicts that hold of the full model.
//
// The may-model has a step wherever some concrete state has one, so it proves what is said of all
// paths. The must-model has one only where every concrete state has, so it proves what is said of
// some path. What neither decides is replayed on concrete states, or is inconclusive.
//
// The method lies in the packages under internal, in the order of the paper: alpha (the map on
// states), domain (local domains), maymust (the two models), judge (verdicts and replay), refine
// (finding an abstraction) and graph (the abstract model as an agent graph). Before them all, fuse
// turns fused locations into variables to remove.
package abstraction

import (
	"context"
	"iter"
	"math/big"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/abstraction/internal/judge"
	"github.com/symabs/symabs/abstraction/internal/maymust"
	"github.com/symabs/symabs/abstraction/internal/refine"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/lane"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/timed"
	"github.com/symabs/symabs/internal/reference/audit"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// A Level tells on which graph local domains are computed.
type Level uint8

// The levels.
const (
	Template Level = iota // each agent alone: coarser, and linear in the number of agents
	System                // the combined graph
)

// A Side chooses among the abstract models.
type Side uint8

// The sides.
const (
	Both Side = iota // with replay
	May
	Must
)

// Options configure an abstract search.
type Options struct {
	Engine symbolic.Options
	// Use lists the abstractions to apply together. If it is empty, one is found.
	Use   []*frontend.Abstraction
	Level Level
	Side  Side

	parts []int // the cells that tell the parts of fused locations; see spellFuses
}

func config(m *frontend.Model, o symbolic.Options) (machine.Config, error) {
	c, err := machine.NewConfig(m, o.Backend, o.MaxMemory, o.Order, (*machine.Monitor)(o.Monitor), o.Tuning)
	c.Engine = machine.Engine(o.Search)
	return c, err
}

func (l Level) internal() domain.Level {
	if l == System {
		return domain.System
	}
	return domain.Template
}

// prepare returns the plan that the options ask for, and the configuration of a machine for it.
func (o Options) prepare(ctx context.Context, m *frontend.Model, properties []*frontend.Property) (*alpha.Plan, machine.Config, error) {
	c, err := config(m, o.Engine)
	if err != nil {
		return nil, c, err
	}
	if len(o.Use) == 0 {
		found, err := Find(ctx, m, properties, o)
		if err != nil {
			return nil, c, err
		}
		o.Use = []*frontend.Abstraction{found}
	}
	plan, err := alpha.NewPlan(m, o.Use)
	if err != nil {
		return nil, c, err
	}
	return plan, plan.Configure(c), nil
}

// explored returns the must-model if that is the side, and else the may-model, with all its states.
func (o Options) explored(models *maymust.Models) *search.Explorer {
	if o.Side == Must {
		models.MustStates()
		return models.Must()
	}
	models.May().Reachable()
	return models.May()
}

// Check yields results as [symbolic.Check] does. With no abstraction to use and both sides, it finds
// one for each property, and no result is inconclusive. With one side it uses [Find].
func Check(ctx context.Context, m *frontend.Model, properties []*frontend.Property, o Options) iter.Seq2[verdict.Result, error] {
	s, o, err := o.spellFuses(m)
	if err != nil {
		return func(yield func(verdict.Result, error) bool) { yield(verdict.Result{}, err) }
	}
	return audit.Results(ctx, m, s.Check(properties, func(spelt []*frontend.Property) iter.Seq2[verdict.Result, error] {
		return o.results(ctx, s.Model, spelt)
	}))
}

// results is Check with no fuse, before the audit.
func (o Options) results(ctx context.Context, m *frontend.Model, properties []*frontend.Property) iter.Seq2[verdict.Result, error] {
	return check.Results(m, properties, func(a *check.Agenda) error {
		c, err := config(m, o.Engine)
		if err != nil {
			return err
		} else if len(o.Use) == 0 && o.Side == Both {
			return timed.Answer(ctx, a, c, timed.Concrete, func() error { return refine.Automatic(ctx, a, c) })
		}
		plan, _, err := o.prepare(ctx, m, properties)
		if err != nil {
			return err
		}
		return timed.Answer(ctx, a, c, o.timedPlan(plan), func() error {
			declared := o.declared(plan, judge.Mode{May: o.Side != Must, Must: o.Side != May})
			if o.Side == Both && len(o.parts) == 0 {
				return refine.Hasten(ctx, a, c, plan, declared)
			}
			return declared(ctx, a, c)
		})
	})
}

func (o Options) declared(plan *alpha.Plan, mode judge.Mode) lane.Course {
	return func(ctx context.Context, a *check.Agenda, c machine.Config) error {
		return judge.Declared(ctx, a, plan.Configure(c), plan, o.Level.internal(), mode)
	}
}

// timedPlan applies an abstraction to the programs that stand for a timed one.
func (o Options) timedPlan(plan *alpha.Plan) timed.Plan {
	p := timed.Plan{Declared: true}
	if o.Side != Must {
		p.May = o.declared(plan, judge.Mode{May: true})
	}
	if o.Side != May {
		p.Must = o.declared(plan, judge.Mode{May: o.Side == Both, Must: true})
	}
	for _, a := range o.Use {
		for _, h := range a.Hides {
			p.Removed = append(p.Removed, h.Clocks...)
		}
	}
	return p
}

// Count returns the number of reachable states of the must-model if that is the side, and else of
// the may-model. With no abstraction to use, it uses [Find] for all of the model's properties. The
// may-model of a timed model hides all clocks, and its must-model cannot be counted.
func Count(ctx context.Context, m *frontend.Model, o Options) (count *big.Int, err error) {
	s, o, err := o.spellFuses(m)
	if err != nil {
		return nil, err
	}
	plan, c, err := o.prepare(ctx, s.Model, s.Model.Properties)
	if err != nil {
		return nil, err
	}
	c.Timeless = o.Side != Must
	err = machine.Run(ctx, s.Model, c, func(mc *machine.Machine) {
		count = o.explored(maymust.New(mc, plan, o.Level.internal())).Count()
	})
	return count, err
}

// Find returns an abstraction that loses nothing for the properties: it removes the variables
// outside their cone of influence, and the others where they are dead.
func Find(ctx context.Context, m *frontend.Model, properties []*frontend.Property, o Options) (*frontend.Abstraction, error) {
	c, err := config(m, o.Engine)
	if err != nil {
		return nil, err
	}
	var questions []*check.Question
	for _, p := range properties {
		if q, refused := check.Ask(m, p); refused == nil {
			questions = append(questions, q)
		}
	}
	return refine.Lossless(ctx, m, questions, c)
}
