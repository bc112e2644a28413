package refine

import (
	"context"
	"maps"
	"slices"

	"github.com/symabs/symabs/abstraction/internal/hide"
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

// A search looks for an abstraction that answers one question. It starts from the cells whose
// values flow into the question, and outlives the machines that it runs on.
type search struct {
	question *check.Question
	visible  cone
	pinned   []int // cells that are hidden at no location
	rounds   int
	concrete bool           // nothing is left to hide
	fallback *check.Finding // a verdict that stands, though a fault may be real
}

type automatic struct {
	agenda   *check.Agenda
	searches map[*check.Question]*search
	guessed  map[int]bool // cells that have had an assumed range on some machine

	*machine.Machine
	current *check.Question
	flows   *flows
	judge   *Judge
	found   string // the judge's abstraction
}

func newAutomatic() *automatic {
	return &automatic{searches: map[*check.Question]*search{}, guessed: map[int]bool{}}
}

// run answers the open questions, except those that take the concrete model.
func (a *automatic) run(ctx context.Context, agenda *check.Agenda, c machine.Config) error {
	a.agenda, c.Proved = agenda, map[int]bool{}
	return agenda.Run(ctx, c, func(m *machine.Machine) {
		maps.Copy(a.guessed, m.Guesses())
		a.Machine, a.flows, a.judge = m, newFlows(m.Program, a.guessed), nil
		defer func() { a.current = nil }()
		for _, a.current = range agenda.Open {
			if a.searches[a.current] == nil {
				a.searches[a.current] = &search{question: a.current, visible: cone{}}
			}
			if !agenda.IsOpen(a.current) {
				continue
			}
			mark := m.Mark()
			if r := a.answer(a.searches[a.current]); r != nil {
				agenda.Answer(m, a.current, *r)
			}
			m.Release(mark)
		}
	})
}

// dropClosed leaves the question at hand if it has been answered elsewhere.
func (a *automatic) dropClosed() {
	if a.current != nil && !a.agenda.IsOpen(a.current) && len(a.agenda.Open) > 0 {
		a.Restart()
	}
}

// answer refines until there is a result, or returns nil if only the concrete model can give one.
func (a *automatic) answer(s *search) (r *check.Finding) {
	earlier := slices.Collect(maps.Keys(s.visible)) // with other ranges, other cells may flow into them
	s.visible = cone{}
	a.flows.widen(s.visible, earlier)
	a.pin(s, slices.Concat(a.flows.read(s.question.Atoms), a.LoopBounds()))
	for r == nil && !s.concrete && s.fallback == nil {
		r = a.round(s)
	}
	if r != nil || s.fallback == nil {
		return r
	}
	r = s.fallback
	a.Try(a.Tuning.Budget(max(leastDoubtBudget, doubtShare*a.Work())), func() {
		var better *check.Finding
		for better == nil && !s.concrete {
			better = a.round(s)
		}
		r = better
	})
	return r
}

func (a *automatic) pin(s *search, cells []int) bool {
	before := len(s.pinned)
	s.pinned = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.pinned, cells))))
	return a.flows.widen(s.visible, s.pinned) || len(s.pinned) > before
}

// round tries one abstraction, and if that is not enough makes the next one finer.
func (a *automatic) round(s *search) *check.Finding {
	abstraction := a.flows.outside(s.visible, s.pinned, "for_"+s.question.Name)
	if s.concrete = len(abstraction.Hides) == 0; s.concrete {
		return nil
	}
	a.prove(abstraction)
	a.use(abstraction)

	// A step that is built only from the states that are reached would gain nothing from them
	// if what it reads were free.
	var costly []int
	for _, rule := range a.judge.Graph(hide.May).Pending() {
		costly = append(costly, slices.DeleteFunc(slices.Clone(rule.Reads), func(cell int) bool { return !a.judge.Hides(cell) })...)
	}
	if a.pin(s, costly) {
		return nil
	}

	mark := a.Mark()
	o := a.judge.answer(s.question)
	o.Found = Block(a.Model, abstraction)
	if o.Verdict != verdict.Inconclusive {
		if len(o.Assumes) == 0 {
			return &o.Finding
		}
		a.agenda.Hold(s.question, o.Finding)
		s.fallback = &check.Finding{Result: o.Explained(a.Machine)}
		a.agenda.Hold(s.question, *s.fallback)
	}
	a.Release(mark)
	influence := a.flows.influence(s.pinned)
	s.rounds++
	if s.rounds >= patience || !a.flows.widen(s.visible, a.flows.kin(o.culprits, influence)) {
		s.concrete = !a.flows.widen(s.visible, slices.Collect(maps.Keys(influence)))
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
	if !maps.Equal(proved, a.Proved) {
		clear(a.Proved)
		maps.Copy(a.Proved, proved)
		a.Restart()
	}
}

// use makes the judge one for the abstraction, which it may be already.
func (a *automatic) use(abstraction *frontend.Abstraction) {
	found := Block(a.Model, &frontend.Abstraction{Hides: abstraction.Hides})
	if a.judge != nil && a.found == found {
		return
	}
	if a.judge != nil {
		a.judge.Close()
		a.judge = nil
	}
	plan, err := hide.NewPlan(a.Model, []*frontend.Abstraction{abstraction}, hide.Typed)
	if err != nil {
		a.Stop(err)
	}
	a.judge, a.found = &Judge{Hider: hide.New(a.Machine, plan), UseMay: true, UseMust: true, agenda: a.agenda, automatic: true}, found
}

// Lossless returns the abstraction that hides what cannot influence some questions.
func Lossless(ctx context.Context, m *frontend.Model, questions []*check.Question, c machine.Config) (a *frontend.Abstraction, err error) {
	c.Proved = map[int]bool{}
	for cell := range m.Cells {
		c.Proved[cell] = true
	}
	err = machine.Run(ctx, m, check.Configure(c, questions), func(mc *machine.Machine) {
		f := newFlows(mc.Program, nil)
		read := f.read(mc.Exprs)
		a = f.outside(f.influence(read), read, "irrelevant")
	})
	return a, err
}
