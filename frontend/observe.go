package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// observations gives each agent the cells that it sees: its own, and what the observe items add.
func (r *resolver) observations(items []*syntax.Item) {
	for i, c := range r.model.Cells {
		if c.Agent != nil {
			c.Agent.Observes = append(c.Agent.Observes, i)
		}
	}
	for _, item := range items {
		if item.Observe != nil {
			r.try(func() { r.observe(item.Observe) })
		}
	}
	for _, a := range r.model.Agents {
		slices.Sort(a.Observes)
		a.Observes = slices.Compact(a.Observes)
	}
}

func (r *resolver) observe(o *syntax.Observe) {
	r.query, r.pure = true, "an observation"
	observers := r.agents(o.Owner.Value)
	for _, sight := range o.Sights {
		r.try(func() {
			for _, in := range observers {
				r.show(in, sight)
			}
		})
	}
}

// show adds to what one agent observes. Only the cells are kept, so the expressions that name them
// count for an eighth, and a thousand agents can each pick a thousand elements.
func (r *resolver) show(observer *instance, sight *syntax.Sight) {
	nodes, cells := r.nodes, len(observer.Observes)
	r.scope, r.where = observer.scope, "for "+observer.Name
	r.under("each", sight.Heads, func() { observer.Observes = append(observer.Observes, r.cellsSeen(sight.What)...) })
	spent := r.nodes - nodes + len(observer.Observes) - cells
	r.nodes = nodes
	r.spend(at(sight.What.Start()), 1+spent/8)
}

// cellsSeen gives the cells that e names. Its indices are read in the observer's scope, even in
// another agent's variable: Coercer.seen[id].
func (r *resolver) cellsSeen(e *syntax.Expr) (cells []int) {
	const unseen = "which no agent can observe"
	if r.isAgent(e) {
		return mapped(r.agents(e), func(in *instance) int { return in.Cell })
	}
	dot := r.intoAgent(e)
	if dot == nil {
		return r.target(e).onlyCells(unseen)
	}
	for _, in := range r.agents(dot.Args[0]) {
		_, isLocation := in.location(dot.Op)
		switch {
		case e == dot && dot.Op == whereabouts && !in.has(whereabouts):
			cells = append(cells, in.Cell)
		case isLocation && in.find(dot.Op) == nil:
			panic(failf(at(dot.Pos), "%q is one location, and an agent sees all of another's or none; write %s", dot.Op, in.Name))
		default:
			r.self = in
			cells = append(cells, r.target(e).onlyCells(unseen)...)
			r.self = nil
		}
	}
	return cells
}

// isAgent reports whether e is a process with any arguments. A variable hides one of its name.
func (r *resolver) isAgent(e *syntax.Expr) bool {
	name, _ := processOf(e)
	if r.processes[name] != nil && e.Kind == syntax.Ident && r.scope.find(name) != nil {
		r.warn(at(e.Pos), "this is the variable "+name+", not the process; write "+name+".location for that")
		return false
	}
	return r.processes[name] != nil
}
