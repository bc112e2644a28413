// Package refine finds abstractions, which the paper leaves to the modeller.
//
// This file is counterexample-guided refinement: it hides all that does not flow into a question,
// and brings back what the judge blames for a spurious path.
package refine

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/abstraction/internal/judge"
	"github.com/symabs/symabs/abstraction/internal/maymust"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/verdict"
)

const (
	// patience is the number of spurious paths after which the whole cone of influence is taken.
	patience = 12
	// A verdict is in hand before a doubtful fault is looked into, so that gets only so much work.
	leastDoubtBudget = 1 << 21
	// After this work, a question starts from the abstraction that has answered the one before.
	costly = 1 << 20
)

type automatic struct {
	agenda  *check.Agenda
	config  machine.Config // of the next machine
	hunts   map[*check.Question]*hunt
	guessed map[int]bool // cells that have had an assumed range on some machine

	machine *machine.Machine
	current *check.Question
	flows   *flows
	models  *maymust.Models
	found   *frontend.Abstraction // theirs
	proving *hunt                 // the last to come to a verdict, as it then was

	spent    int64 // the work of earlier machines
	deadline int64 // the work at which doubts are left standing; 0 before any is looked into
}

// errReconfigured ends the work on a machine that does not suit an abstraction.
var errReconfigured = errors.New("the abstraction needs another machine")

// run answers the open questions, except those that take the concrete model.
func (a *automatic) run(ctx context.Context, agenda *check.Agenda, c machine.Config) error {
	a.agenda, a.config, a.guessed, a.hunts = agenda, c, map[int]bool{}, map[*check.Question]*hunt{}
	for {
		if err := agenda.Run(ctx, a.config, a.work); !errors.Is(err, errReconfigured) {
			return err
		}
	}
}

// work finds all verdicts before it looks into the faults that some of them assume away.
func (a *automatic) work(m *machine.Machine) {
	maps.Copy(a.guessed, m.Program.Guesses())
	a.machine, a.flows, a.models = m, newFlows(m.Program, a.guessed), nil
	defer func() { a.current, a.spent = nil, a.spent+m.BDD.Work() }()
	for _, pursue := range []func(*hunt) *check.Finding{a.answer, a.dispel} {
		for _, a.current = range a.agenda.Open {
			if a.hunts[a.current] == nil {
				a.hunts[a.current] = &hunt{question: a.current, merged: map[int]*merge{}}
			}
			if !a.agenda.IsOpen(a.current) {
				continue
			}
			mark := m.BDD.Mark()
			if r := pursue(a.hunts[a.current]); r != nil {
				a.agenda.Answer(m, a.current, *r)
			}
			m.BDD.Release(mark)
		}
	}
}

// dropClosed leaves the question at hand if it has been answered elsewhere.
func (a *automatic) dropClosed() {
	if a.current != nil && !a.agenda.IsOpen(a.current) && len(a.agenda.Open) > 0 {
		a.machine.Restart()
	}
}

// answer refines until there is a verdict. It returns nil if that assumes a fault away, or if only
// the concrete model can give one.
func (a *automatic) answer(h *hunt) (r *check.Finding) {
	if h.visible == nil && a.proving != nil && a.models != nil && a.spent+a.machine.BDD.Work() > a.machine.Program.Tuning.Budget(costly) {
		h.visible, h.merged = maps.Clone(a.proving.visible), maps.Clone(a.proving.merged)
	}
	for h.prepare(a.flows); r == nil && !h.concrete && h.fallback == nil; {
		r = a.round(h)
	}
	return r
}

// dispel goes on refining for a verdict that assumes a fault away, or else lets the other lanes try.
// All such verdicts together get half as much work as they have taken.
func (a *automatic) dispel(h *hunt) *check.Finding {
	dd, r := a.machine.BDD, h.fallback
	if r == nil {
		return nil
	} else if a.deadline == 0 {
		a.deadline = a.spent + dd.Work() + a.machine.Program.Tuning.Budget(max(leastDoubtBudget, (a.spent+dd.Work())/2))
	}
	if left := a.deadline - a.spent - dd.Work(); left > 0 {
		dd.Try(left, func() {
			var better *check.Finding
			for better == nil {
				if dd.Charge(1 << 10); !h.concrete {
					better = a.round(h)
				}
			}
			r = better
		})
	}
	return r
}

// doubting reports whether all that is left to do is to dispel doubts.
func (a *automatic) doubting() bool { return a.deadline > 0 }

// round tries one abstraction, and if that is not enough makes the next one finer.
func (a *automatic) round(h *hunt) *check.Finding {
	abstraction := a.flows.outside(h.visible, slices.Concat(h.pinned, h.read), h.merged)
	if h.concrete = len(abstraction.Hides) == 0; h.concrete {
		return nil
	}
	a.suit(abstraction)
	a.use(abstraction)

	// A step that is built only from the states that are reached would gain nothing from them
	// if what it reads were free.
	var unknown []int
	for _, rule := range a.models.May().Graph.Pending() {
		unknown = append(unknown, a.models.Alpha.Plan.Hidden(rule.Reads)...)
	}
	if h.pin(unknown) {
		return nil
	}

	mark := a.machine.BDD.Mark()
	o := judge.New(a.models, judge.Mode{May: true, Must: true, Automatic: true}, a.agenda).Answer(h.question)
	if o.Verdict != verdict.Inconclusive {
		a.proving = &hunt{visible: maps.Clone(h.visible), merged: maps.Clone(h.merged)}
		if o.Found = refinedBlock(a.machine.Program, abstraction, h.merged).named(blockName(h.question)); len(o.Assumes) == 0 {
			return &o.Finding
		}
		a.agenda.Hold(h.question, o.Finding)
		h.fallback = &check.Finding{Result: o.Explained(a.machine)}
		a.agenda.Hold(h.question, *h.fallback)
	}
	a.machine.BDD.Release(mark)
	influence := a.flows.influence(slices.Concat(h.pinned, h.read))
	h.rounds++
	if h.rounds >= patience || !h.refine(o, influence) {
		h.concrete = !h.reveal(slices.Collect(maps.Keys(influence)))
	}
	return nil
}

// suit starts again unless the machine has the merges of an abstraction, assumes no range for a cell that
// is hidden everywhere, whose escapes would be spurious, and does assume one for each other that needs it.
func (a *automatic) suit(abstraction *frontend.Abstraction) {
	proved := map[int]bool{}
	var merges []*frontend.Hide
	for _, h := range abstraction.Hides {
		for _, cell := range h.Cells {
			if h.Scope == nil && a.guessed[cell] {
				proved[cell] = true
			}
		}
		if h.Into != nil {
			merges = append(merges, h)
		}
	}
	if !maps.Equal(proved, a.config.Proved) || !slices.Equal(merges, a.config.Merges) {
		a.config.Proved, a.config.Merges = proved, merges
		a.machine.Stop(errReconfigured)
	}
}

// use makes the models those of the abstraction, which they may be already.
func (a *automatic) use(abstraction *frontend.Abstraction) {
	same := func(g, h *frontend.Hide) bool {
		return slices.Equal(g.Cells, h.Cells) && slices.Equal(g.Scope, h.Scope)
	}
	if a.models != nil && slices.EqualFunc(a.found.Hides, abstraction.Hides, same) {
		return
	}
	if a.models != nil {
		a.models.Close()
		a.models = nil
	}
	plan, err := alpha.NewPlan(a.machine.Program.Model, []*frontend.Abstraction{abstraction})
	if err != nil {
		a.machine.Stop(err)
	}
	a.models, a.found = maymust.New(a.machine, plan, domain.Typed), abstraction
}
