package timed

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/lane"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tick"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/engine/zone"
	"github.com/symabs/symabs/verdict"
)

// A task is some questions for one program. With a vigil it is one question.
type task struct {
	agenda    *check.Agenda
	questions []*check.Question
	vigil     *tick.Vigil
	cycles    bool // it searches for them
}

// cycleToll makes a search for cycles give way to the other lanes. After a vigil it seldom wins, and its work is slow.
const cycleToll = 8

// eachTask does those for the questions whose quests suit: first what needs no search for cycles.
func eachTask(a *check.Agenda, c machine.Config, suits func(*quest) bool, do func(task) error) error {
	tasks, lasting := []task{{agenda: a}}, task{agenda: a, cycles: true}
	for _, q := range a.Open {
		switch t := questOf(q); {
		case t == nil || !suits(t):
		case t.stays == nil:
			tasks[0].questions = append(tasks[0].questions, q)
		default:
			if v := vigilOf(t); v != nil && c.Switches.Take(tuning.KeepVigil) {
				tasks = append(tasks, task{agenda: a, questions: []*check.Question{q}, vigil: v})
			}
			lasting.questions = append(lasting.questions, q)
		}
	}
	for _, k := range append(tasks, lasting) {
		if err := do(k); err != nil {
			return err
		}
	}
	return nil
}

// vigilOf returns that of EG q or of EF (p && EG q), or else nil.
func vigilOf(t *quest) *tick.Vigil {
	hold := t.stays.Args[0]
	v := &tick.Vigil{Hold: tick.Literal{Atom: hold.Atom, Holds: hold.Holds}, Safe: &frontend.Expr{Op: frontend.OpConst, Type: hold.Atom.Type}}
	if then := t.side.Eventually(); then != nil && then.Op == zone.And && then.Args[1] == t.stays {
		v.From = tick.Literal{Atom: then.Args[0].Atom, Holds: then.Args[0].Holds}
	} else if t.side != t.stays {
		return nil
	}
	return v
}

// proxy returns the question whether the vigil on another is always safe.
func (k task) proxy(q *check.Question) *check.Question {
	f := &frontend.Formula{Op: frontend.Atom, Expr: k.vigil.Safe}
	for _, op := range []frontend.Connective{frontend.Globally, frontend.All} {
		f = &frontend.Formula{Op: op, Args: []*frontend.Formula{f}}
	}
	proxy, _ := check.Ask(k.agenda.Model, &frontend.Property{Name: q.Name, Pos: q.Pos, Formula: f, Premises: q.Premises})
	proxy.Atoms = append(proxy.Atoms, q.Atoms...)
	return proxy
}

// ask runs a course on the questions that are still open. Vet may change a result, and reports whether it stands.
func (k task) ask(ctx context.Context, c machine.Config, course lane.Course, vet func(*quest, *verdict.Result) bool) error {
	var open []*check.Question
	meant := map[*check.Question]*check.Question{}
	for _, q := range k.questions {
		if asked := q; k.agenda.IsOpen(q) {
			if k.vigil != nil {
				asked = k.proxy(q)
			}
			open, meant[asked] = append(open, asked), q
		}
	}
	if len(open) == 0 {
		return nil
	}
	var refused error
	own := check.Apart(k.agenda.Model, open, func(answer check.Answer) {
		answer.Question = meant[answer.Question]
		t, r := questOf(answer.Question), &answer.Result
		if decided := r.Verdict == verdict.True || r.Verdict == verdict.False; decided && k.vigil != nil && t.found == verdict.True {
			r.Verdict = check.Opposite(r.Verdict)
		}
		if refused == nil && vet(t, r) {
			refused = k.agenda.Deliver(answer)
		}
	})
	if pace := c.Pace; pace != nil {
		c.Pace = func(work int64) {
			if k.cycles {
				work *= cycleToll
			}
			pace(work)
			own.Open = slices.DeleteFunc(slices.Clone(own.Open), func(q *check.Question) bool { return !k.agenda.IsOpen(meant[q]) })
		}
	}
	if err := course(ctx, own, c); !errors.Is(err, errTooFine) {
		return cmp.Or(refused, err)
	}
	return refused
}
