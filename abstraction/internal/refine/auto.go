// Package refine finds abstractions, which the paper leaves to the modeller.
//
// This file is counterexample-guided refinement: it hides all that does not flow into a question,
// and brings back what the judge blames for a spurious path.
package refine

import (
	"context"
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
	leastDoubtBudget, doubtShare = 1 << 22, 4
)

// A hunt looks for an abstraction that answers one question. It starts from the cells whose
// values flow into the question, and outlives the machines that it runs on.
type hunt struct {
	question *check.Question
	visible  cone
	pinned   []int // cells that are hidden at no location
	rounds   int
	concrete bool           // nothing is left to hide
	fallback *check.Finding // a verdict that stands, though a fault may be real
}

type automatic struct {
	agenda  *check.Agenda
	proved  map[int]bool // cells that the next machine assumes no range for
	guessed map[int]bool // cells that have had an assumed range on some machine

	machine *machine.Machine
	current *check.Question
	flows   *flows
	models  *maymust.Models
	found   string // their abstraction
}

// run answers the open questions, except those that take the concrete model.
func (a *automatic) run(ctx context.Context, agenda *check.Agenda, c machine.Config) error {
	a.agenda, a.proved, a.guessed = agenda, map[int]bool{}, map[int]bool{}
	hunts := map[*check.Question]*hunt{}
	c.Proved = a.proved
	return agenda.Run(ctx, c, func(m *machine.Machine) {
		maps.Copy(a.guessed, m.Program.Guesses())
		a.machine, a.flows, a.models = m, newFlows(m.Program, a.guessed), nil
		defer func() { a.current = nil }()
		for _, a.current = range agenda.Open {
			if hunts[a.current] == nil {
				hunts[a.current] = &hunt{question: a.current}
			}
			if !agenda.IsOpen(a.current) {
				continue
			}
			mark := m.BDD.Mark()
			if r := a.answer(hunts[a.current]); r != nil {
				agenda.Answer(m, a.current, *r)
			}
			m.BDD.Release(mark)
		}
	})
}

// dropClosed leaves the question at hand if it has been answered elsewhere.
func (a *automatic) dropClosed() {
	if a.current != nil && !a.agenda.IsOpen(a.current) && len(a.agenda.Open) > 0 {
		a.machine.Restart()
	}
}

// answer refines until there is a result, or returns nil if only the concrete model can give one.
func (a *automatic) answer(h *hunt) (r *check.Finding) {
	earlier := slices.Collect(maps.Keys(h.visible)) // with other ranges, other cells may flow into them
	h.visible = cone{}
	a.flows.widen(h.visible, earlier)
	a.pin(h, slices.Concat(a.flows.read(h.question.Atoms), a.machine.Program.LoopBounds()))
	for r == nil && !h.concrete && h.fallback == nil {
		r = a.round(h)
	}
	if r != nil || h.fallback == nil {
		return r
	}
	r = h.fallback
	a.machine.BDD.Try(a.machine.Program.Tuning.Budget(max(leastDoubtBudget, doubtShare*a.machine.BDD.Work())), func() {
		var better *check.Finding
		for better == nil && !h.concrete {
			better = a.round(h)
		}
		r = better
	})
	return r
}

func (a *automatic) pin(h *hunt, cells []int) bool {
	before := len(h.pinned)
	h.pinned = slices.Compact(slices.Sorted(slices.Values(slices.Concat(h.pinned, cells))))
	return a.flows.widen(h.visible, h.pinned) || len(h.pinned) > before
}

// round tries one abstraction, and if that is not enough makes the next one finer.
func (a *automatic) round(h *hunt) *check.Finding {
	abstraction := a.flows.outside(h.visible, h.pinned, "for_"+h.question.Name)
	if h.concrete = len(abstraction.Hides) == 0; h.concrete {
		return nil
	}
	a.prove(abstraction)
	a.use(abstraction)

	// A step that is built only from the states that are reached would gain nothing from them
	// if what it reads were free.
	var costly []int
	for _, rule := range a.models.May().Graph.Pending() {
		costly = append(costly, a.models.Alpha.Plan.Hidden(rule.Reads)...)
	}
	if a.pin(h, costly) {
		return nil
	}

	mark := a.machine.BDD.Mark()
	o := judge.New(a.models, judge.Mode{May: true, Must: true, Automatic: true}, a.agenda).Answer(h.question)
	o.Found = Block(a.machine.Program.Model, abstraction)
	if o.Verdict != verdict.Inconclusive {
		if len(o.Assumes) == 0 {
			return &o.Finding
		}
		a.agenda.Hold(h.question, o.Finding)
		h.fallback = &check.Finding{Result: o.Explained(a.machine)}
		a.agenda.Hold(h.question, *h.fallback)
	}
	a.machine.BDD.Release(mark)
	influence := a.flows.influence(h.pinned)
	h.rounds++
	if h.rounds >= patience || !a.flows.widen(h.visible, a.flows.kin(o.Culprits, influence)) {
		h.concrete = !a.flows.widen(h.visible, slices.Collect(maps.Keys(influence)))
	}
	return nil
}

// prove starts again unless the machine assumes no range for a removed cell, whose escapes would
// be spurious, and does assume one for each other cell that needs it.
func (a *automatic) prove(abstraction *frontend.Abstraction) {
	proved := map[int]bool{}
	for _, h := range abstraction.Hides {
		if h.Scope == nil && a.guessed[h.Cells[0]] {
			proved[h.Cells[0]] = true
		}
	}
	if !maps.Equal(proved, a.proved) {
		clear(a.proved)
		maps.Copy(a.proved, proved)
		a.machine.Restart()
	}
}

// use makes the models those of the abstraction, which they may be already.
func (a *automatic) use(abstraction *frontend.Abstraction) {
	found := Block(a.machine.Program.Model, &frontend.Abstraction{Hides: abstraction.Hides})
	if a.models != nil && a.found == found {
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
	a.models, a.found = maymust.New(a.machine, plan, domain.Typed), found
}

// Lossless returns the abstraction that hides what cannot influence some questions.
func Lossless(ctx context.Context, m *frontend.Model, questions []*check.Question, c machine.Config) (a *frontend.Abstraction, err error) {
	c = check.Configure(c.Unguessed(m), questions)
	err = machine.Run(ctx, m, c, func(mc *machine.Machine) {
		f := newFlows(mc.Program, nil)
		read := f.read(c.Exprs)
		a = f.outside(f.influence(read), read, "irrelevant")
	})
	return a, err
}
