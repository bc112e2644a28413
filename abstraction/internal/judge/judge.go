// Package judge answers properties through an abstraction.
//
// A is proved on the may-model and refuted on the must-model, and E the other way round: the paper's
// soundness theorems (section 4.3), for all of CTL*. If neither decides, a path of the may-model is
// replayed on sets of concrete states. Where the replay breaks tells which variables to bring back.
package judge

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/abstraction/internal/maymust"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// A Mode tells what a Judge may use.
type Mode struct {
	May, Must bool // replay takes both
	// Automatic says that the abstraction is a means only, so any sound way to a verdict will do.
	Automatic bool
}

// A Judge answers questions through one abstraction.
type Judge struct {
	mode    Mode
	agenda  *check.Agenda
	models  *maymust.Models
	machine *machine.Machine
	dd      *bdd.Manager
	program *ground.Program
}

// New returns a Judge, which may put verdicts in the agenda's hand before they are final.
func New(models *maymust.Models, mode Mode, a *check.Agenda) *Judge {
	m := models.Machine
	return &Judge{mode: mode, agenda: a, models: models, machine: m, dd: m.BDD, program: m.Program}
}

// An Outcome is a finding, with the cells that stood in the way of a better one.
type Outcome struct {
	check.Finding
	Culprits []int
	// Obstacle, which may be nil, is what the step at which a replay broke asks of the hidden cells,
	// and Stuck a concrete state before that step.
	Obstacle *term.Term
	Stuck    []int
}

func outcomeOf(r verdict.Result) Outcome { return Outcome{Finding: check.Finding{Result: r}} }

// Declared answers every open question through the abstraction of a plan.
func Declared(ctx context.Context, a *check.Agenda, c machine.Config, plan *alpha.Plan, level domain.Level, mode Mode) error {
	err := a.Run(ctx, c, func(m *machine.Machine) {
		var models *maymust.Models
		find := func() { models = maymust.New(m, plan, level) }
		if !mode.May || !mode.Must || !m.Program.Tuning.On(tuning.SkipDomains) {
			find()
		} else if !m.BDD.Try(int64(m.Program.Tuning.Threshold(promptDomains, 1<<6)), find) {
			if withoutDomains(a, m, plan, mode); len(a.Open) == 0 {
				return
			}
			find()
		}
		j := New(models, mode, a)
		a.AnswerEach(m, func(q *check.Question) check.Finding { return j.Answer(q).Finding })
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

// promptDomains is the work from which local domains are costly: some hundredths of a second's.
const promptDomains = 1 << 19

// withoutDomains answers the questions that the may-model proves at once if hidden cells may have
// any value, as they may in an abstraction that was found.
func withoutDomains(a *check.Agenda, m *machine.Machine, plan *alpha.Plan, mode Mode) {
	const budget = 8 * promptDomains
	mode.Must = false
	j := New(maymust.New(m, plan, domain.Typed), mode, a)
	defer j.models.Close()
	m.BDD.Try(budget, func() {
		for _, q := range a.Open {
			if o := j.Answer(q); o.Verdict != verdict.Inconclusive && len(o.Assumes) == 0 && o.Explain == nil && m.Program.Tuning.Take(tuning.SkipDomains) {
				a.Answer(m, q, o.Finding)
			}
		}
	})
}

// Answer leaves the nodes pinned that the outcome's explanation needs.
func (j *Judge) Answer(q *check.Question) (o Outcome) {
	if !j.machine.Space.Briefly(func() { o = j.decide(q) }) {
		o = inconclusive("the may-model's path runs past "+j.machine.Space.PathLimit()+", and cannot be replayed", nil)
	}
	complete := j.mode.May && j.models.May().Complete()
	if complete && o.Verdict != verdict.Inconclusive {
		possible := j.possible()
		occurs := func(c *term.Term) bool { return j.models.Possible(c, possible.System.States()) != bdd.False }
		o.Warnings = append(o.Warnings, check.Vacuity(j.machine, func() *temporal.Checker { return possible }, occurs, q, o.Verdict)...)
	}
	switch o.DecidedOn {
	case verdict.May:
		o.States = j.models.May().Count()
	case verdict.Must:
		o.States = j.models.Must().Count()
	}
	if widened := j.models.Domains.Widened(); len(widened) > 0 {
		o.Notes = append(o.Notes, "the local domains of "+strings.Join(j.names(widened), ", ")+" were costly, so they were widened")
	}
	if _, witnessed := q.Reaching(); o.Verdict != witnessed && (complete || o.Verdict != verdict.Inconclusive) {
		o = j.withFaults(q, o)
	}
	if o.Verdict == verdict.Inconclusive {
		o.Restore = j.names(o.Culprits)
	}
	return o
}

func (j *Judge) decide(q *check.Question) (o Outcome) {
	_, witnessed := q.Reaching()
	switch {
	case q.Formula == nil:
		o = j.extremum(q)
	case q.Searchable(j.machine):
		o = j.reach(j.condition(check.Goal(j.machine, q)))
		if o.Verdict != verdict.Inconclusive && witnessed == verdict.False {
			o.Verdict = check.Opposite(o.Verdict)
		}
	default:
		o = j.general(q)
	}
	return o
}

// possible returns a checker on the may-model, whose conditions hold wherever they may.
func (j *Judge) possible() *temporal.Checker {
	may := j.models.May()
	return temporal.NewChecker(may.Graph.Within(may.Reachable(), j.models.Possibly()), j.program.Model)
}

// certain returns the model whose steps are sure.
func (j *Judge) certain() *search.Explorer {
	if j.mode.Must {
		return j.models.Must()
	}
	return j.models.Still()
}

// checkers returns those of what is sure and, if the may-model is used, of what is possible. Each is
// the other's dual.
func (j *Judge) checkers() (sure, possible *temporal.Checker) {
	g, states := j.certain().Graph, bdd.False
	if j.mode.May {
		possible = j.possible()
		states = possible.System.States()
		g.Cover(states)
	} else {
		states = j.models.MustStates()
	}
	sure = temporal.NewChecker(g.Within(states, j.models.Surely(j.certain().Reachable)), j.program.Model)
	if sure.Dual = func(*temporal.Formula) bdd.Node { return states }; possible != nil {
		temporal.Pair(sure, possible)
	}
	return sure, possible
}

// general answers any formula.
func (j *Judge) general(q *check.Question) Outcome {
	sure, possible := j.checkers()
	j.machine.Phase("check")
	start := sure.System.Initial()
	if refuted := j.dd.And(start, sure.Holds(q.Formula.Not)); refuted != bdd.False {
		o := j.decided(q, sure, q.Formula.Not, refuted)
		if q.Formula.Idles() && j.dd.Diff(start, sure.Holds(temporal.Normalise(q.Property.Formula, false))) == bdd.False {
			o.Notes = append(o.Notes, check.IdlingNote)
		}
		return o
	}
	unproved := j.dd.Diff(start, sure.Holds(q.Formula))
	if unproved == bdd.False {
		return j.decided(q, sure, q.Formula, start)
	}

	o := inconclusive("neither model decides it, and no single path would", j.models.Hidden(append(j.atomTerms(q), j.program.Watched()...)...))
	if !j.mode.May || !j.mode.Must {
		o.Reason = j.oneSided()
		return o
	}
	for _, side := range []*temporal.Formula{q.Formula, q.Formula.Not} {
		if from := j.dd.And(unproved, possible.Holds(side)); from != bdd.False && (side.Existential() || side.Propositional()) {
			j.machine.Phase("trace")
			run := &possible.Explain(side, from).Run
			if o = j.afford(func() Outcome { return j.replayed(q, side, run, sure) }); o.Verdict != verdict.Inconclusive {
				break
			}
		}
	}
	return o
}

func (j *Judge) oneSided() string {
	if j.mode.May {
		return "the may-model alone does not decide it; the must-model or a replay might"
	}
	return "the must-model alone does not decide it; the may-model or a replay might"
}

func inconclusive(reason string, culprits []int) (o Outcome) {
	o.Verdict, o.Reason, o.Culprits = verdict.Inconclusive, reason, culprits
	return o
}

// decided reports that one side of a question is sure in some initial states.
func (j *Judge) decided(q *check.Question, sure *temporal.Checker, side *temporal.Formula, from bdd.Node) (o Outcome) {
	o.Verdict, o.DecidedOn, o.Warnings = verdict.True, verdict.May, check.Provisos(sure, q, side)
	if side != q.Formula {
		o.Verdict = verdict.False
	}
	if j.mode.Must && sure.Shows(side, from) || !j.mode.May {
		o.DecidedOn = verdict.Must
	}
	if sure.Explains(side, from) || o.Verdict == verdict.False && side.Propositional() {
		o.Explain = check.Narrator{Machine: j.machine, Trace: j.follow, PathTo: j.certain().PathTo, Hides: j.models.Hides}.Explanation(sure, side, from)
	}
	return o
}

// extremum bounds a sup or inf on the may-model, and then looks for states that attain the bounds.
func (j *Judge) extremum(q *check.Question) (o Outcome) {
	if !j.mode.May {
		return inconclusive(j.oneSided(), nil)
	}
	values := check.Extremes(j.machine, q, j.models.Concretise(j.models.May().Reachable()))
	o.DecidedOn = verdict.May
	for i, value := range values {
		o = j.reach(j.condition(j.program.Terms.And(check.Qualifies(j.machine, q), check.Reaches(j.machine, q, i, value))))
		if o.Verdict != verdict.True {
			o.Verdict, o.DecidedOn = verdict.Inconclusive, ""
			o.Notes = []string{fmt.Sprintf("the may-model bounds %s by %d", q.Extremum.Texts[i], value)}
			return o
		}
	}
	return outcomeOf(verdict.Result{Verdict: verdict.Value, DecidedOn: o.DecidedOn, Values: values})
}
