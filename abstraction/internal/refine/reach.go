package refine

import (
	"github.com/symabs/symabs/abstraction/internal/hide"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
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
		concrete: func(set bdd.Node) bdd.Node { return j.Where(c, set) },
	}
}

// find searches a graph for states that a filter lets through.
func find(g *machine.Graph, filter func(set bdd.Node) bdd.Node) (found bdd.Node) {
	g.Search(&machine.Watcher{Sees: func(set bdd.Node) bool {
		if found = filter(set); found != bdd.False {
			g.Verify()
			g.Keep(found)
		}
		return found != bdd.False
	}})
	g.Drop(found)
	return found
}

// reach tells whether the concrete model can reach a goal of one condition.
func (j *Judge) reach(g goal) (o outcome) {
	possible := bdd.False
	if j.UseMay {
		if possible = find(j.Graph(hide.May), func(set bdd.Node) bdd.Node { return j.Possible(g.terms[0], set) }); possible == bdd.False {
			o.Verdict, o.DecidedOn = verdict.False, verdict.May
			return o
		}
	}
	if j.UseMust && !j.automatic {
		// No assumption fails on the way, so the concrete model follows it within the domains.
		must := j.Graph(hide.Must)
		if sure := find(must, func(set bdd.Node) bdd.Node { return j.Sure(g.terms[0], set) }); sure != bdd.False {
			o.Verdict, o.DecidedOn = verdict.True, verdict.Must
			o.Explain = func(r *verdict.Result) {
				r.Trace = j.Trace(j.replay(temporal.PathTo(must, sure), false).leadingTo(g), -1)
			}
			return o
		}
	}
	if j.UseMay && j.UseMust {
		return j.attain(temporal.PathTo(j.Graph(hide.May), possible), g)
	}
	if o = j.inconclusive(j.oneSided(), j.Hidden(g.terms...)); j.UseMay {
		o.Explain = func(r *verdict.Result) { r.Trace = j.spurious(temporal.PathTo(j.Graph(hide.May), possible)) }
	}
	return o
}
