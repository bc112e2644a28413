package judge

// This file decides reachability, for which neither model need be searched to its end.

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// A goal is a kind of concrete state to look for.
type goal struct {
	terms    []*term.Term // it is met where any holds
	concrete func(set bdd.Node) bdd.Node
}

func (j *Judge) condition(c *term.Term) goal {
	return goal{
		terms:    []*term.Term{c},
		concrete: func(set bdd.Node) bdd.Node { return j.machine.Where(c, set) },
	}
}

// find searches a graph for states that a filter lets through.
func (j *Judge) find(e *search.Explorer, filter func(set bdd.Node) bdd.Node) (found bdd.Node) {
	e.Search(&search.Watcher{Sees: func(set bdd.Node) bool {
		if found = filter(set); found != bdd.False {
			e.Verify()
			j.dd.Keep(found)
		}
		return found != bdd.False
	}})
	j.dd.Drop(found)
	return found
}

// reach tells whether the concrete model can reach a goal of one condition.
func (j *Judge) reach(g goal) (o Outcome) {
	possible := bdd.False
	if j.mode.May {
		if possible = j.find(j.models.May(), func(set bdd.Node) bdd.Node { return j.models.Possible(g.terms[0], set) }); possible == bdd.False {
			o.Verdict, o.DecidedOn = verdict.False, verdict.May
			return o
		}
	}
	if j.mode.Must && !j.mode.Automatic {
		// No assumption fails on the way, so the concrete model follows it within the domains.
		must := j.models.Must()
		if sure := j.find(must, func(set bdd.Node) bdd.Node { return j.models.Sure(g.terms[0], set) }); sure != bdd.False {
			o.Verdict, o.DecidedOn = verdict.True, verdict.Must
			o.Explain = func(r *verdict.Result) {
				r.Trace = j.machine.Trace(j.replay(must.PathTo(sure), false).leadingTo(g))
			}
			return o
		}
	}
	if j.mode.May && j.mode.Must {
		run := j.models.May().PathTo(possible)
		return j.afford(func() Outcome { return j.attain(run, g) })
	}
	if o = inconclusive(j.oneSided(), j.models.Hidden(g.terms...)); j.mode.May {
		o.Explain = func(r *verdict.Result) { r.Trace = j.spurious(j.models.May().PathTo(possible)) }
	}
	return o
}
