package frontend

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// branchpoint stands for a location's index where a name is that of a branchpoint.
const branchpoint = -1

// An arrow is an edge as it was drawn, which may start or end at a branchpoint.
type arrow struct {
	*Edge
	to syntax.Name
}

// follow adds an edge to the agent for each way on from a to a location. branches holds the arrows
// that leave each branchpoint, and passed those on the way here.
func (r *resolver) follow(in *instance, a arrow, branches map[string][]arrow, passed []string) {
	pos, name := at(a.to.Pos), a.to.Text
	switch {
	case a.To != branchpoint:
		r.mustNotWaitIfUrgent(a.Edge)
		in.Edges = append(in.Edges, a.Edge)
		return
	case branches[name] == nil:
		panic(failf(pos, "no edge leaves the branchpoint %q", name))
	case slices.Contains(passed, name):
		panic(failf(pos, "the branchpoint %q lies on a cycle with no location", name))
	case len(passed) == limits.Nesting:
		panic(failf(pos, "this path has more branchpoints than the limit of %d", limits.Nesting))
	}
	for _, next := range branches[name] {
		r.follow(in, arrow{r.joined(a.Edge, next.Edge), next.to}, branches, append(passed, name))
	}
}

// joined gives the one edge that stands for a path through a branchpoint.
func (r *resolver) joined(first, second *Edge) *Edge {
	join := func(a, b string) string { return strings.Trim(a+", "+b, ", ") }
	e := *first
	e.To = second.To
	e.Select = slices.Concat(first.Select, second.Select)
	e.Updates = slices.Concat(first.Updates, second.Updates)
	e.Nails = slices.Concat(first.Nails, second.Nails)
	p, q := first.Points, second.Points // the later place is this path's alone
	e.Points = EdgePoints{cmp.Or(q.Select, p.Select), cmp.Or(q.Guard, p.Guard), cmp.Or(q.Sync, p.Sync), cmp.Or(q.Update, p.Update)}
	e.Text.Select, e.Text.Update = join(first.Text.Select, second.Text.Select), join(first.Text.Update, second.Text.Update)
	if second.Channel != nil {
		if first.Channel != nil {
			panic(refuse(second.Channel.Pos, "a second sync on one path through a branchpoint"))
		}
		r.mustNotFollow(first.Updates, second.Channel)
		e.Channel, e.Sends, e.Text.Sync = second.Channel, second.Sends, second.Text.Sync
	}
	if second.Guard != nil {
		r.mustNotFollow(first.Updates, second.Guard)
		e.Guard, e.Text.Guard = second.Guard, second.Text.Guard
		if first.Guard != nil {
			e.Guard, e.Text.Guard = junction(first.Guard.Pos, OpAnd, first.Guard, second.Guard), "("+first.Text.Guard+") && ("+second.Text.Guard+")"
		}
	}
	r.spend(e.Pos, 3+len(e.Select)+len(e.Nails)+(len(e.Text.Update)+len(e.Text.Guard))/8)
	checkSelections(e.Pos, e.Select)
	return &e
}

// mustNotFollow refuses a guard or a channel whose value may depend on whether it is read before
// the updates that lead to it, as it will be, or after them.
func (r *resolver) mustNotFollow(updates []*Expr, label *Expr) {
	changed := map[*Var]bool{}
	for _, update := range updates {
		r.spend(update.Pos, weight(update))
		eachWrite(update, func(v *Var) { changed[v] = true })
	}
	eachRead(label, func(read *Expr, v *Var, _ int) {
		if changed[v] {
			panic(refuse(read.Pos, `a guard or a sync after a branchpoint that reads "`+v.Name+`", which the edge before it may change,`))
		}
	})
}

// eachWrite visits the variables and clocks that an update may change, and perhaps some that it only reads.
func eachWrite(e *Expr, visit func(*Var)) {
	switch e.Op {
	case OpCall:
		eachRead(e, func(_ *Expr, v *Var, _ int) { visit(v) })
		return
	case OpAssign, OpPostfix, OpSetClock:
		eachRead(e.Args[0], func(_ *Expr, v *Var, _ int) { visit(v) })
	}
	for _, arg := range e.Args {
		eachWrite(arg, visit)
	}
}
