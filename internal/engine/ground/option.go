package ground

// This file grounds what the members of a coalition choose from.

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// A Cast tells of which agents the questions speak.
type Cast struct {
	Seen    []int // the cells that they observe, as far as a question turns on that
	Players []int // the members of coalitions
	Uniform []int // those of them that go by what they observe
}

// An Option is an internal or sending edge with values for its selects.
type Option struct {
	Agent, Edge int
	Select      []int
	Open        *term.Term // the agent is at the edge, and its guard holds; it may still lack a partner
}

// Started sorts some steps by the option with which they are chosen. The function gives an option's own.
func Started(steps []*Step) func(*Option) []*Step {
	key := func(agent, edge int, values []int) string { return fmt.Sprint(agent, edge, values) }
	byOption := map[string][]*Step{}
	for _, s := range steps {
		lead := s.Moves[0]
		var values []int
		for _, t := range lead.Select {
			if t.Op == term.Const {
				values = append(values, t.Value)
			}
		}
		if k := key(lead.Agent, lead.Edge, values); len(values) == len(lead.Select) {
			byOption[k] = append(byOption[k], s)
		}
	}
	return func(o *Option) []*Step { return byOption[key(o.Agent, o.Edge, o.Select)] }
}

// Personal reports whether the questions or the fairness tell agents apart by more than their states.
func (p *Program) Personal() bool {
	return len(p.Seen)+len(p.Choices)+len(p.Model.WeaklyFair) > 0
}

// Watched returns the terms that knowledge and strategies ask for in any state.
func (p *Program) Watched() (terms []*term.Term) {
	for _, cell := range p.Seen {
		terms = append(terms, p.Term(cell))
	}
	for _, o := range p.Choices {
		terms = append(terms, o.Open)
	}
	return terms
}

func (g *grounder) chooses(a *frontend.Agent, e *frontend.Edge) bool {
	return (e.Channel == nil || e.Sends) && slices.Contains(g.Cast.Players, a.Index)
}

// option adds the option of an offer, whatever its channel.
func (g *grounder) option(o offer) {
	open := g.Terms.False
	g.split(func(x *executor) func() {
		x.assume(x.pinned())
		x.bind(o)
		if x.assume(x.at(o.agent, o.edge().From)); o.edge().Guard != nil && x.path != x.False {
			x.assume(x.condition(o.edge().Guard))
		}
		return func() {
			if open = x.Or(open, x.And(x.path, x.sound())); x.hazards.Escape != x.False {
				x.hazards.Fault = x.False // the offer tells of that
				g.Guards = append(g.Guards, &Step{Enabled: x.False, Hazards: x.hazards})
			}
		}
	})
	if open != g.Terms.False {
		g.Choices = append(g.Choices, &Option{o.agent.Index, o.index, o.values, open})
	}
}

// refuseBlindGuards ends the work if a uniform strategy would have to go by what its agent cannot see.
func (g *grounder) refuseBlindGuards() {
	for _, o := range g.Choices {
		a := g.Model.Agents[o.Agent]
		for _, cell := range g.Terms.Support(o.Open) {
			if _, sees := slices.BinarySearch(a.Observes, cell); !sees && slices.Contains(g.Cast.Uniform, o.Agent) {
				g.doing = a.Edges[o.Edge].Guard.Pos
				g.refuse("%s chooses this edge, but its guard reads %s, which it does not observe; add `observe %[1]s: %[2]s;`, or ask <<%[1]s: perfect>>",
					a.Name, g.Model.Cells[cell].Name)
			}
		}
	}
}
