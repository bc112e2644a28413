package rewrite

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/rewrite/tree"
)

// certainEdges keeps the edges of the must-model. One that is lost and receives a broadcast leaves
// a loop behind that cancels the step: where it may be enabled, the agent cannot be said to stay.
func (r *rewriter) certainEdges(a *frontend.Agent, edges []*frontend.Edge) (kept []*frontend.Edge, _ error) {
	for _, e := range edges {
		if r.certain(a, e) {
			kept = append(kept, e)
			continue
		}
		r.inexact = true
		if r.outranks(a, e) {
			return nil, refuse(e.Pos, "the must-model loses this edge, which still has to block those of lower priority")
		}
		if r.hears(e) {
			r.guardByFlag(a, e.From)
			veto := *e
			veto.To, veto.Nails = e.From, nil
			veto.Updates = []*frontend.Expr{tree.Assign(tree.Name(r.flag(a)), tree.Const(tree.Bool, 0))}
			kept = append(kept, &veto)
		}
	}
	return kept, nil
}

// certain tells whether each cell that is hidden at an edge's source has one value there, and one
// at the target if it is hidden there too. Of the globals, only those that the edge uses count.
func (r *rewriter) certain(a *frontend.Agent, e *frontend.Edge) bool {
	fx := effectsOf(tree.Labels(e)...)
	cells := r.hiddenAt(a, e.From).where(func(c int) bool { return r.model.Cells[c].Agent != nil || fx.reads[c] || fx.writes[c] })
	source, target, staying := view{r, a, e.From}, view{r, a, e.To}, cells.and(r.hiddenAt(a, e.To))
	return !source.open(cells) && !source.empty(cells) && !target.open(staying) && !target.empty(staying)
}
