package abstraction

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/symabs/symabs/abstraction/internal/graph"
	"github.com/symabs/symabs/abstraction/internal/maymust"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/show/unparse"
)

// A Format is a language that an abstract model can be written in.
type Format uint8

// The formats.
const (
	MAS Format = iota // text
	XML               // Uppaal's
)

// Write returns the must-model if that is the side, and else the may-model, as an ordinary model
// with as many states as [Count] gives, unless they are too costly to count or m is timed. It has
// those properties whose verdicts say something about m, and its comments tell what. Where no agent
// graph can express the abstraction, the error is a *frontend.Error that says why.
func Write(ctx context.Context, m *frontend.Model, format Format, o Options) ([]byte, error) {
	s, o, err := o.spellFuses(m)
	if err != nil {
		return nil, err
	}
	m, subject := s.Model, "of "+names(o.Use)
	if len(o.Use) == 0 {
		found, err := Find(ctx, m, m.Properties, o)
		if err != nil {
			return nil, err
		}
		o.Use, subject = []*frontend.Abstraction{found}, "that hides what no property can see"
	}
	if m.Timed {
		return o.writeTimed(ctx, m, format, subject)
	}
	if o.Engine.Tuning.On(tuning.WriteUncounted) {
		text, err := o.writeCounted(ctx, m, format, subject, int64(o.Engine.Tuning.Threshold(countingBudget, 1<<15)))
		if !errors.Is(err, errCostly) {
			return text, err
		}
		if text, err = o.writeUncounted(ctx, m, format, subject); text != nil || err != nil {
			return text, err
		}
	}
	return o.writeCounted(ctx, m, format, subject, math.MaxInt64)
}

// A written model is checked by counting its states and those of the engine's. That may be the very
// search that it is written to hand to another tool, so it gets only some seconds' work.
const countingBudget = 1 << 25

var errCostly = errors.New("the count is too costly")

// writeCounted builds the abstract model twice from the same domains, as relations and as a graph,
// and compares their counts.
func (o Options) writeCounted(ctx context.Context, m *frontend.Model, format Format, subject string, budget int64) (text []byte, err error) {
	plan, c, err := o.prepare(ctx, m, nil)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer func() {
		if err != nil && errors.Is(context.Cause(ctx), errCostly) {
			err = errCostly
		}
		cancel(nil)
	}()
	c.Pace = func(work int64) {
		if budget -= work; budget < 0 {
			cancel(errCostly)
		}
	}
	var (
		result  graph.Result
		want    *big.Int
		refusal error
	)
	err = machine.Run(ctx, m, c, func(mc *machine.Machine) {
		models := maymust.New(mc, plan, o.Level.internal())
		e := o.explored(models)
		want = e.Count()
		result, refusal = graph.Model(m, o.task(models, format))
		if o.Level == System && len(plan.Named()) > 0 && mc.BDD.Diff(e.Reachable(), models.Abstract(models.Concretise(e.Reachable()))) != bdd.False {
			result.Doubt = &frontend.Error{Pos: o.hides()[0].Pos, Message: "no agent graph can express this abstraction: at system level " +
				"it reaches a state that stands for no concrete one, where steps of other agents stop; use the template level"}
		}
	})
	if err = cmp.Or(err, refusal); err != nil {
		return nil, err
	}
	text, written, err := o.spell(result, format, subject, want.String())
	if err != nil {
		return nil, err
	}
	engine := o.Engine
	engine.Order = nil // it names the cells of the concrete model
	back, err := config(written, engine)
	if err != nil {
		return nil, err
	}
	back.Pace = c.Pace
	switch got, _, err := check.Count(ctx, written, back, false); {
	case err != nil:
		return nil, err
	case got.Cmp(want) == 0:
		return text, nil
	case result.Doubt != nil:
		return nil, result.Doubt
	default:
		return nil, fmt.Errorf("no agent graph was found for this abstraction: the %s-model has %v states, and the closest graph has %v", o.side(), want, got)
	}
}

// writeUncounted builds the graph alone. It returns no text if only a count could vouch for that.
func (o Options) writeUncounted(ctx context.Context, m *frontend.Model, format Format, subject string) ([]byte, error) {
	result, err := o.graph(ctx, m, format)
	if err != nil || result.Doubt != nil {
		return nil, err
	}
	o.Engine.Tuning.Take(tuning.WriteUncounted)
	text, _, err := o.spell(result, format, subject, "too costly to count")
	return text, err
}

// writeTimed builds the graph from domains that disregard the clocks. It is sound, but need not have
// the states of the engine's model, so there is no count to compare.
func (o Options) writeTimed(ctx context.Context, m *frontend.Model, format Format, subject string) ([]byte, error) {
	result, err := o.graph(ctx, m, format)
	if err != nil {
		return nil, err
	}
	text, _, err := o.spell(result, format, subject, "not counted, since the model is timed")
	return text, err
}

func (o Options) graph(ctx context.Context, m *frontend.Model, format Format) (result graph.Result, _ error) {
	plan, c, err := o.prepare(ctx, m, nil)
	if err != nil {
		return result, err
	}
	var refusal error
	err = withDomains(ctx, m, plan, c, o.Level, func(models *maymust.Models) { result, refusal = graph.Model(m, o.task(models, format)) })
	return result, cmp.Or(err, refusal)
}

// spell returns the text of a graph, and the model that it is read back as.
func (o Options) spell(result graph.Result, format Format, subject, states string) ([]byte, *frontend.Model, error) {
	result.Header = slices.Insert(result.Header, 0, fmt.Sprintf("The %s-model %s, written by symabs. Reachable states: %s.", o.side(), subject, states), "")
	file := frontend.File{Name: o.side() + "-model.mas"}
	if format == XML {
		file = frontend.File{Name: o.side() + "-model.xml", Data: unparse.XML(result.Document)}
	} else {
		file.Data = unparse.MAS(result.Document)
	}
	written, err := frontend.Parse([]frontend.File{file}, frontend.Options{})
	if err != nil {
		return nil, nil, fmt.Errorf("the written model would not load: %s", err.Error()) // its positions are in no file
	}
	return file.Data, written, nil
}

func (o Options) side() string {
	if o.Side == Must {
		return "must"
	}
	return "may"
}

func names(use []*frontend.Abstraction) string {
	var all []string
	for _, a := range use {
		all = append(all, a.Name)
	}
	return strings.Join(all, ", ")
}

func (o Options) hides() (all []*frontend.Hide) {
	seen := map[*frontend.Hide]bool{}
	for _, a := range o.Use {
		for _, h := range a.Hides {
			if !seen[h] {
				all, seen[h] = append(all, h), true
			}
		}
	}
	return all
}

func (o Options) task(models *maymust.Models, format Format) graph.Task {
	t := graph.Task{Must: o.Side == Must, Uppaal: format == XML, Hides: o.hides(), Parts: o.parts, Domains: models.Domains}
	t.Learn(models.Machine)
	return t
}
