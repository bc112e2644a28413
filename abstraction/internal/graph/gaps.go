package graph

// This file records where the written model only simulates the concrete one (section 4.1), or the other way round.

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// gaps are the ways in which the written model may differ from the concrete one. With none, the two
// are bisimilar, idling and faults included. Each promise in its comments follows from these.
type gaps struct {
	extraSteps bool // of a may-model
	lostSteps  bool // of a must-model
	deadlocks  bool // a state may have a step in one model and none in the other

	cut    []*frontend.Edge // left out of a must-model, though their agents may come to them
	urgent *frontend.Edge   // one of those, which may forbid idling
	merge  *frontend.Hide   // its expression may fault, which loses a step that the concrete model has
}

// differs tells whether the written model has other steps or delays than the concrete one.
func (g *gaps) differs() bool { return g.extraSteps || g.lostSteps || g.deadlocks }

// cutAway records that the must-model lacks an edge.
func (r *rewriter) cutAway(e *frontend.Edge) {
	if r.cut = append(r.cut, e); r.isUrgent(e) {
		r.urgent = cmp.Or(r.urgent, e)
	}
}

func (r *rewriter) isUrgent(e *frontend.Edge) bool {
	return e.Channel != nil && len(channelsOf(e).where(func(c int) bool { return r.model.Channels[c].Urgent })) > 0
}

// losesDelays tells whether time may pass in other states than it should. Only a model that is not
// timed is written so.
func (r *rewriter) losesDelays() bool {
	hasUrgentEdge := func(a *frontend.Agent) bool { return slices.ContainsFunc(a.Edges, r.isUrgent) }
	return !r.model.Timed && (r.urgent != nil || r.differs() && slices.ContainsFunc(r.model.Agents, hasUrgentEdge))
}

// alwaysIdles tells whether each state may idle. Under A<>, E[] and --> a deadlock then adds no path.
func (r *rewriter) alwaysIdles() bool {
	return !slices.ContainsFunc(r.model.Agents, func(a *frontend.Agent) bool {
		return slices.ContainsFunc(a.Edges, r.isUrgent) ||
			slices.ContainsFunc(a.Locations, func(l *frontend.Location) bool { return l.Urgent || l.Committed })
	})
}

// noteChoice records what follows if an edge chooses among hidden values, of which its updates load some.
func (p *plan) noteChoice(loads cellSet) error {
	wanted := union(p.tested, loads)
	if !p.open(wanted) || p.blockers[p.edge] {
		return nil
	}
	// An edge of a must-model chooses only what no step depends on, unless it has lost a partner.
	if p.partial != nil && p.open(loads.and(p.leaves)) {
		return p.partial
	}
	if shared := p.globals(wanted); !p.Must {
		if p.extraSteps = true; p.open(shared) {
			p.doubt = cmp.Or(p.doubt, refuse(p.edge.Pos, "the values that the hidden %s can have on this edge depend on where other agents are", p.spell(shared)))
		}
	}
	blocked := p.open(p.tested) || p.hasInvariants() && p.open(loads)
	// What is handed to a receiver may make its update fault. A may-model that faults proves nothing.
	faulty := (len(p.leaves) > 0 || effectsOf(p.updates...).risky) && p.open(loads)
	p.deadlocks = p.deadlocks || blocked || faulty && p.Must
	if (blocked || faulty) && p.outranks(p.agent, p.edge) && p.decide(p.edge, wanted) {
		return refuse(p.edge.Pos, "whether this edge blocks those of lower priority depends on the hidden %s", p.spell(wanted))
	}
	return nil
}

// decide tells whether some hidden cells can have several values, and a say in whether an edge is taken.
// It speaks of steps in which all edges see the same values, which passGlobals has to ensure.
func (v view) decide(e *frontend.Edge, cells cellSet) bool {
	if v.Deciding != nil {
		cells = cells.and(v.Deciding[e.Pos])
	}
	return v.open(cells)
}

// unseenFault returns the first code of the agents that may fault where the written model does not
// run it, or nil. Any code may lie behind an edge that is cut away, or be its partner.
func (r *rewriter) unseenFault() *frontend.Expr {
	if len(r.cut) == 0 && !r.lostSteps {
		return nil
	}
	var code []*frontend.Expr
	for _, e := range r.cut {
		code = append(code, tree.Labels(e)...)
	}
	for _, a := range r.model.Agents {
		code = append(code, tree.AgentCode(a)...)
	}
	return firstRisky(code)
}

func firstRisky(code []*frontend.Expr) *frontend.Expr {
	if i := slices.IndexFunc(code, func(e *frontend.Expr) bool { return effectsOf(e).risky }); i >= 0 {
		return code[i]
	}
	return nil
}
