package rewrite

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/explicit"
	"github.com/symabs/symabs/internal/rewrite/tree"
)

// maxTried bounds the values on which a merged variable's expression is tried for faults.
const maxTried = 10_000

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

// cutAway records that the must-model lacks an edge.
func (r *rewriter) cutAway(e *frontend.Edge) {
	if r.cut = append(r.cut, e); r.isUrgent(e) {
		r.urgent = cmp.Or(r.urgent, e)
	}
}

func (r *rewriter) isUrgent(e *frontend.Edge) bool {
	return e.Channel != nil && len(channelsOf(e).where(func(c int) bool { return r.model.Channels[c].Urgent })) > 0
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
	if !p.open(wanted) {
		return nil
	}
	// An edge of a must-model chooses only what no step depends on, unless it has lost a partner.
	if p.Must && p.doubt != nil && p.open(loads.and(p.leaves)) {
		return p.doubt
	}
	if shared := p.globals(wanted); !p.Must {
		if p.extraSteps = true; p.edge.Channel != nil && p.open(shared) {
			p.doubt = cmp.Or(p.doubt, refuse(p.edge.Pos, "the values that the hidden %s can have on this edge depend on where its partners are", p.spell(shared)))
		}
	}
	blocked := p.open(p.tested) || p.hasInvariants() && p.open(loads)
	// What is handed to a receiver may make its update fault. A may-model that faults proves nothing.
	faulty := (len(p.leaves) > 0 || effectsOf(p.updates...).risky) && p.open(loads)
	p.deadlocks = p.deadlocks || blocked || faulty && p.Must
	if (blocked || faulty) && p.outranks(p.agent, p.edge) {
		return refuse(p.edge.Pos, "whether this edge blocks those of lower priority depends on the hidden %s", p.spell(wanted))
	}
	return nil
}

// noteMerges records a merged variable that an edge may fail to set. A verdict that one run shows
// stands in spite of a fault, so the lost step must not open the way to a run that does not exist.
func (p *plan) noteMerges() error {
	for _, h := range slices.Concat(p.hidings[nil], p.hidings[p.agent]) {
		if !p.sets(h) || !p.mayFault(h) {
			continue
		}
		p.merge = cmp.Or(p.merge, h.Hide)
		if !p.Must {
			p.extraSteps = true
		} else if p.deadlocks = true; p.outranks(p.agent, p.edge) {
			return refuse(h.Pos, "%s may have no value in its range after the edge at %s, which blocks those of lower priority", h.Into.Name, p.edge.Pos)
		}
	}
	return nil
}

// mayFault tells whether a merged variable may have no value once the edge's updates have run.
func (p *plan) mayFault(h hiding) bool {
	if !effectsOf(tree.Assign(tree.Name(h.into), h.Into.Value)).risky {
		return false
	}
	// No domain holds the globals between a sender and its receiver.
	target, cells := view{p.rewriter, p.agent, p.edge.To}, setOf(h.Cells...)
	if h.Agent == nil && p.edge.Channel != nil || target.size(cells).Cmp(big.NewInt(maxTried)) > 0 {
		return true
	}
	machine, state, sorted := explicit.New(p.model), make([]int, len(p.model.Cells)), cells.sorted()
	return slices.ContainsFunc(p.Domains.Rows(p.agent, p.edge.To, sorted), func(row []int) bool {
		for i, cell := range sorted {
			state[cell] = row[i]
		}
		value, fault := machine.Eval(h.Into.Value, state)
		return fault != nil || value < h.Into.Type.Lo || value > h.Into.Type.Hi
	})
}

// mergeDoubt explains a difference in states by a merged variable that may have no value.
func (r *rewriter) mergeDoubt() error {
	if r.merge == nil {
		return nil
	}
	return refuse(r.merge.Pos, "%s may have no value in its range; make its expression safe for all values of %s",
		r.merge.Into.Name, r.spell(setOf(r.merge.Cells...)))
}

// unseenFault returns the first code of the agents that may fault where the written model does not
// run it, or nil. Any code may lie behind an edge that is cut away, or be its partner.
func (r *rewriter) unseenFault() *frontend.Expr {
	if len(r.cut) == 0 {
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
