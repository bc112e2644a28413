package graph

// This file keeps the edges of the must-model, by the lower domains (appendix C).

import (
	"cmp"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// mustEdges returns those of an agent's edges that the must-model keeps, and vetoes for the others.
func (r *rewriter) mustEdges(a *frontend.Agent) (kept []*frontend.Edge) {
	for _, whole := range a.Edges {
		steps, certain := r.touched(a, whole), 0
		for _, touched := range steps {
			if r.certain(a, whole, setOf(touched...)) {
				certain++
			}
		}
		if 0 < certain && certain < len(steps) {
			r.partial = cmp.Or(r.partial, refuse(whole.Pos, "the must-model keeps this edge for only some of its partners or indices"))
		}
		for _, e := range r.split(a, whole) {
			fx := effectsOf(tree.Labels(e)...)
			switch {
			case len(steps) > 0 && certain == len(steps),
				(len(steps) == 0 || certain > 0) && r.certain(a, e, union(fx.reads, fx.writes)):
				kept = append(kept, e)
			case (view{r, a, e.From}).empty(r.hiddenAt(a, e.From)): // the agent never comes here
			case len(steps) == 0, e.Channel == nil && (view{r, a, e.To}).empty(r.hiddenAt(a, e.To)):
				kept = append(kept, r.neverTaken(a, e)...)
			default:
				if r.outranks(a, e) {
					r.outranking = append(r.outranking, r.plan(a, e))
				}
				r.cutAway(e)
				r.lostSteps, r.deadlocks, kept = true, true, append(kept, r.vetoes(a, e)...)
			}
		}
	}
	return kept
}

// touched returns the cells of each kind of step that an edge takes part in. The steps of a timed
// model were ground without what its clocks are compared with or set to, so there the text counts.
func (r *rewriter) touched(a *frontend.Agent, e *frontend.Edge) [][]int {
	if !r.model.Timed {
		return r.Touched[e]
	}
	fx := effectsOf(append(tree.Labels(e), r.invariants[a.Locations[e.To]])...)
	return [][]int{union(fx.reads, fx.writes).sorted()}
}

// certain tells whether each cell that is hidden at an edge's source has one value there, and one
// at the target if it is hidden there too. Of the globals, only the touched ones count.
func (r *rewriter) certain(a *frontend.Agent, e *frontend.Edge, touched cellSet) bool {
	hidden := r.hiddenAt(a, e.From)
	globals := r.withMerged(a, e.From, r.globals(hidden.and(touched)))
	single := func(location int, cells cellSet) bool {
		v := view{r, a, location}
		return !v.open(cells) && !v.empty(cells)
	}
	own := hidden.without(r.globals(hidden))
	return single(e.From, own) && single(e.To, own.and(r.hiddenAt(a, e.To))) && single(e.From, globals) && single(e.To, globals)
}

// neverTaken returns what stands for an edge that makes no step. It still counts: it may fault,
// forbid idling, or stop a broadcast that its agent would have to join. So it stays if it can.
func (r *rewriter) neverTaken(a *frontend.Agent, e *frontend.Edge) []*frontend.Edge {
	if p := r.plan(a, e); !p.open(union(p.tested, p.needs)) {
		return []*frontend.Edge{e}
	}
	if r.cutAway(e); r.hears(e) {
		return []*frontend.Edge{r.veto(a, e)}
	}
	return nil
}

// vetoes returns the loops that take the place of a lost edge, if it receives a broadcast: where
// the edge may be enabled, its agent cannot be said to stay. If the edge is a loop itself, to stay
// and to take it are lost alike.
func (r *rewriter) vetoes(a *frontend.Agent, e *frontend.Edge) (loops []*frontend.Edge) {
	if !r.hears(e) {
		return nil
	}
	r.doubt = cmp.Or(r.doubt, refuse(e.Pos, "the must-model loses this edge, and with it only some of the broadcasts that its agent hears here"))
	if e.From != e.To {
		return []*frontend.Edge{r.veto(a, e)}
	}
	for _, channel := range channelsOf(e).sorted() {
		loops = append(loops, r.veto(a, loopOn(e, channel)))
	}
	return loops
}

// veto returns a loop that is enabled where e is, and cancels the step.
func (r *rewriter) veto(a *frontend.Agent, e *frontend.Edge) *frontend.Edge {
	r.guardByFlag(a, e.From)
	return &frontend.Edge{
		Pos: e.Pos, From: e.From, To: e.From, Select: e.Select, Guard: e.Guard, Channel: e.Channel,
		Updates: []*frontend.Expr{tree.Assign(tree.Name(r.flag(a)), tree.Const(tree.Bool, 0))},
	}
}
