package abstraction

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/hide"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/rewrite"
	"github.com/symabs/symabs/internal/rewrite/unparse"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// A Format is a language that an abstract model can be written in.
type Format uint8

// The formats.
const (
	MAS Format = iota // text
	XML               // Uppaal's
)

// Write returns the must-model if that is the side, and else the may-model, as an ordinary model
// with as many states as [Count] gives. It has those properties whose verdicts say something about
// m, and its comments tell what. Where no agent graph can express the abstraction, the error is a
// *frontend.Error that says why.
func Write(ctx context.Context, m *frontend.Model, format Format, o Options) ([]byte, error) {
	subject := "of " + names(o.Use)
	if len(o.Use) == 0 {
		found, err := Find(ctx, m, m.Properties, o)
		if err != nil {
			return nil, err
		}
		o.Use, subject = []*frontend.Abstraction{found}, "that hides what no property can see"
	}
	result, want, err := o.rewrite(ctx, m, format)
	if err != nil {
		return nil, err
	}
	side := "may"
	if o.Side == Must {
		side = "must"
	}
	result.Header = slices.Insert(result.Header, 0, fmt.Sprintf("The %s-model %s, written by symabs. Reachable states: %v.", side, subject, want), "")
	file := frontend.File{Name: side + "-model.mas"}
	if format == XML {
		file = frontend.File{Name: side + "-model.xml", Data: unparse.XML(result.Document)}
	} else {
		file.Data = unparse.MAS(result.Document)
	}

	got, err := countBack(ctx, file, o.Engine)
	switch {
	case err != nil:
		return nil, err
	case got.Cmp(want) == 0:
		return file.Data, nil
	case result.Doubt != nil:
		return nil, result.Doubt
	}
	return nil, fmt.Errorf("no agent graph was found for this abstraction: the %s-model has %v states, and the closest graph has %v", side, want, got)
}

func names(use []*frontend.Abstraction) string {
	var all []string
	for _, a := range use {
		all = append(all, a.Name)
	}
	return strings.Join(all, ", ")
}

// rewrite builds the abstract model twice from the same domains: as relations, which it counts, and
// as a graph.
func (o Options) rewrite(ctx context.Context, m *frontend.Model, format Format) (result rewrite.Result, count *big.Int, err error) {
	plan, c, err := o.prepare(ctx, m, nil)
	if err != nil {
		return result, nil, err
	}
	task, seen := rewrite.Task{Must: o.Side == Must, Uppaal: format == XML}, map[*frontend.Hide]bool{}
	for _, a := range o.Use {
		for _, h := range a.Hides {
			if !seen[h] {
				task.Hides, seen[h] = append(task.Hides, h), true
			}
		}
	}
	var refusal error
	err = machine.Run(ctx, m, c, func(mc *machine.Machine) {
		judge, side := o.judge(mc, plan), hide.May
		if o.Side == Must {
			side = hide.Must
			judge.MustStates()
		}
		reached := judge.Graph(side).Reachable()
		count = judge.Graph(side).States()
		task.Domains, task.Touched = upper{tabulator{Hider: judge.Hider}}, touched(mc)
		result, refusal = rewrite.Model(m, task)
		if o.Level == System && len(task.Hides) > 0 && judge.Diff(reached, judge.Abstract(judge.Concretise(reached))) != bdd.False {
			result.Doubt = &frontend.Error{Pos: task.Hides[0].Pos, Message: "no agent graph can express this abstraction: at system level " +
				"it reaches a state that stands for no concrete one, where steps of other agents stop; use the template level"}
		}
	})
	return result, count, cmp.Or(err, refusal)
}

func touched(mc *machine.Machine) map[*frontend.Edge][][]int {
	all := map[*frontend.Edge][][]int{}
	for _, part := range mc.Parts {
		for _, move := range part.Moves {
			all[mc.Edge(move)] = append(all[mc.Edge(move)], part.Touches)
		}
	}
	return all
}

// upper narrows the engine's domains on demand, so that a large one is never listed whole.
type upper struct{ tabulator }

func (u upper) Size(a *frontend.Agent, location int, cells []int) *big.Int {
	defer u.Release(u.Mark())
	return u.Count(u.Upper(a.Index, location, cells), u.Levels(cells, blast.Before))
}

func (u upper) Rows(a *frontend.Agent, location int, cells []int) [][]int {
	defer u.Release(u.Mark())
	return u.rows(u.Upper(a.Index, location, cells), cells)
}

// countBack loads a written model and counts its states.
func countBack(ctx context.Context, file frontend.File, o symbolic.Options) (*big.Int, error) {
	written, err := frontend.Parse([]frontend.File{file}, frontend.Options{})
	if err != nil {
		return nil, fmt.Errorf("the written model would not load: %s", err.Error()) // its positions are in no file
	}
	o.Order = nil // it names the cells of the concrete model
	count, err := symbolic.Count(ctx, written, o)
	if _, fault := errors.AsType[*verdict.Fault](err); fault {
		return count, nil
	}
	return count, err
}
