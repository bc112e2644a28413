// Package refine answers properties through an abstraction, and finds abstractions by refinement.
//
// A is proved on the may-model and refuted on the must-model, and E the other way round. If neither
// decides, a path of the may-model is replayed on sets of concrete states. Where the replay breaks
// tells which variables to bring back.
package refine

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/symabs/symabs/abstraction/internal/hide"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// A Judge answers questions through one abstraction. Replay takes both models.
type Judge struct {
	*hide.Hider
	UseMay, UseMust bool

	agenda    *check.Agenda
	automatic bool // the abstraction is a means only, so any sound way to a verdict will do
}

// An outcome is a finding, with the cells that stood in the way of a better one.
type outcome struct {
	check.Finding
	culprits []int
}

func outcomeOf(r verdict.Result) outcome { return outcome{Finding: check.Finding{Result: r}} }

// Declared answers every open question through the abstraction that judge applies to a machine.
func Declared(ctx context.Context, a *check.Agenda, c machine.Config, judge func(*machine.Machine) *Judge) error {
	err := a.Run(ctx, c, func(m *machine.Machine) {
		j := judge(m)
		j.agenda = a
		for _, q := range a.Open {
			mark := m.Mark()
			a.Answer(m, q, j.answer(q).Finding)
			m.Release(mark)
		}
	})
	if _, abstract := errors.AsType[*machine.AbstractError](err); !abstract {
		return err
	}
	for _, q := range a.Open {
		r := verdict.Result{Verdict: verdict.Inconclusive, Reason: err.Error() + "; bring back what bounds it"}
		if err := a.Deliver(check.Answer{Question: q, Result: r}); err != nil {
			return err
		}
	}
	return nil
}

// answer leaves the nodes pinned that the outcome's explanation needs.
func (j *Judge) answer(q *check.Question) (o outcome) {
	if !j.Briefly(func() { o = j.decide(q) }) {
		o = j.inconclusive("the may-model's path runs past "+j.PathLimit()+", and cannot be replayed", nil)
	}
	complete := j.UseMay && j.Graph(hide.May).Complete()
	if complete && o.Verdict != verdict.Inconclusive {
		o.Warnings = append(o.Warnings, check.Vacuity(j.possibly(j.Graph(hide.May).Reachable(), nil), q, o.Verdict)...)
	}
	switch o.DecidedOn {
	case verdict.May:
		o.States = j.Graph(hide.May).States()
	case verdict.Must:
		o.States = j.Graph(hide.Must).States()
	}
	if widened := j.Widened(); len(widened) > 0 {
		o.Notes = append(o.Notes, "the local domains of "+strings.Join(j.names(widened), ", ")+" were costly, so they were widened")
	}
	if _, witnessed := q.Reaching(); o.Verdict != witnessed && (complete || o.Verdict != verdict.Inconclusive) {
		o = j.withFaults(q, o)
	}
	if o.Verdict == verdict.Inconclusive {
		o.Restore = j.names(o.culprits)
	}
	return o
}

func (j *Judge) decide(q *check.Question) (o outcome) {
	_, witnessed := q.Reaching()
	switch {
	case q.Formula == nil:
		o = j.extremum(q)
	case q.Searchable(j.Machine):
		o = j.reach(j.condition(check.Goal(j.Machine, q)))
		if o.Verdict != verdict.Inconclusive && witnessed == verdict.False {
			o.Verdict = check.Opposite(o.Verdict)
		}
	default:
		o = j.general(q)
	}
	return o
}

func (j *Judge) possibly(states bdd.Node, all func(*temporal.Formula) bdd.Node) *temporal.Checker {
	return temporal.NewChecker(temporal.World{Graph: j.Graph(hide.May), States: states, All: all,
		Where: func(c *term.Term) bdd.Node { return j.Possible(c, states) }})
}

// worlds returns the checkers of what is sure and, if the may-model is used, of what is possible.
func (j *Judge) worlds() (sure, possible *temporal.Checker) {
	must := j.Graph(hide.Still)
	if j.UseMust {
		must = j.Graph(hide.Must)
	}
	var states bdd.Node
	if j.UseMay {
		states = j.Graph(hide.May).Reachable()
		must.Cover(states)
		possible = j.possibly(states, func(negation *temporal.Formula) bdd.Node { return j.Diff(states, sure.Holds(negation)) })
	} else {
		states = j.MustStates()
	}
	sure = temporal.NewChecker(temporal.World{
		Graph: must, States: states,
		Where: func(c *term.Term) bdd.Node { return j.Sure(c, states) },
		All: func(negation *temporal.Formula) bdd.Node {
			if possible == nil {
				return bdd.False
			}
			return j.Diff(states, possible.Holds(negation))
		},
	})
	return sure, possible
}

// MustStates returns the reachable states of the must-model. It rests on the domains, which rest
// on the assumed ranges, and only the may-model can vouch for those.
func (j *Judge) MustStates() bdd.Node {
	if j.Assumes() {
		j.Graph(hide.May).Reachable()
	}
	return j.Graph(hide.Must).Reachable()
}

// general answers any formula.
func (j *Judge) general(q *check.Question) outcome {
	sure, possible := j.worlds()
	j.Phase("check")
	start := sure.Initial
	if refuted := j.And(start, sure.Holds(q.Formula.Not)); refuted != bdd.False {
		o := j.decided(verdict.False, sure, q.Formula.Not, refuted)
		if q.Formula.Idles() && j.Diff(start, sure.Holds(temporal.Normalise(q.Property.Formula, false))) == bdd.False {
			o.Notes = append(o.Notes, check.IdlingNote)
		}
		return o
	}
	unproved := j.Diff(start, sure.Holds(q.Formula))
	if unproved == bdd.False {
		return j.decided(verdict.True, sure, q.Formula, start)
	}

	o := j.inconclusive("neither model decides it, and no single path would", j.hiddenAtoms(q))
	if !j.UseMay || !j.UseMust {
		o.Reason = j.oneSided()
		return o
	}
	for _, side := range []*temporal.Formula{q.Formula, q.Formula.Not} {
		if from := j.And(unproved, possible.Holds(side)); from != bdd.False && (side.Existential() || side.Propositional()) {
			if o = j.replayed(q, side, possible.Explain(side, from), sure); o.Verdict != verdict.Inconclusive {
				break
			}
		}
	}
	return o
}

func (j *Judge) oneSided() string {
	if j.UseMay {
		return "the may-model alone does not decide it; the must-model or a replay might"
	}
	return "the must-model alone does not decide it; the may-model or a replay might"
}

func (j *Judge) inconclusive(reason string, culprits []int) (o outcome) {
	o.Verdict, o.Reason, o.culprits = verdict.Inconclusive, reason, culprits
	return o
}

// decided reports that one side of a question is sure in some initial states.
func (j *Judge) decided(v verdict.Verdict, sure *temporal.Checker, side *temporal.Formula, from bdd.Node) (o outcome) {
	o.Verdict, o.DecidedOn = v, verdict.May
	shows := sure.Shows(side, from)
	if j.UseMust && shows || !j.UseMay {
		o.DecidedOn = verdict.Must
	}
	if shows || v == verdict.False && side.Propositional() {
		o.Explain = func(r *verdict.Result) { r.Trace = j.follow(sure.Explain(side, from)) }
	}
	return o
}

// extremum bounds a sup or inf on the may-model, and then looks for states that attain the bounds.
func (j *Judge) extremum(q *check.Question) (o outcome) {
	if !j.UseMay {
		return j.inconclusive(j.oneSided(), nil)
	}
	values := check.Extremes(j.Machine, q, j.Concretise(j.Graph(hide.May).Reachable()))
	o.DecidedOn = verdict.May
	for i, value := range values {
		o = j.reach(j.condition(j.Terms.And(check.Qualifies(j.Machine, q), check.Reaches(j.Machine, q, i, value))))
		if o.Verdict != verdict.True {
			o.Verdict, o.DecidedOn = verdict.Inconclusive, ""
			o.Notes = []string{fmt.Sprintf("the may-model bounds %s by %d", q.Extremum.Texts[i], value)}
			return o
		}
	}
	return outcomeOf(verdict.Result{Verdict: verdict.Value, DecidedOn: o.DecidedOn, Values: values})
}
