package export

import "github.com/symabs/symabs/internal/export/term"

const (
	maxRepeated = 12 // the size of a term that is written out at each use rather than named
	maxDepth    = 40 // of one expression; the peers' parsers recurse
)

// toName returns the subterms of roots that need a name before the roots are written, each after
// those that it uses: the large ones that are used twice, the deep ones, and the results of loops.
func (p *printer) toName(roots ...*term.Term) []*term.Term {
	uses := map[*term.Term]int{}
	var order []*term.Term
	var visit func(*term.Term)
	visit = func(t *term.Term) {
		if uses[t]++; uses[t] > 1 || p.named[t] != "" {
			return
		}
		for _, arg := range t.Args {
			visit(arg)
		}
		order = append(order, t)
	}
	for _, t := range roots {
		visit(t)
	}

	var chosen []*term.Term
	type shape struct{ size, depth int } // as written, with names for the chosen terms
	shapes := map[*term.Term]shape{}
	for _, t := range order {
		var s shape
		for _, arg := range t.Args {
			s = shape{s.size + 1 + shapes[arg].size, max(s.depth, 1+shapes[arg].depth)}
		}
		if t.Op == term.After || s.depth >= maxDepth || uses[t] > 1 && s.size > maxRepeated {
			chosen = append(chosen, t)
		} else {
			shapes[t] = s
		}
	}
	return chosen
}

// inline reports whether t can be written as one expression of a size in proportion to its parts.
func inline(t *term.Term) bool {
	if t.Loops || t.Depth > maxDepth {
		return false
	}
	parts := 0
	seen := map[*term.Term]bool{}
	var visit func(*term.Term)
	visit = func(t *term.Term) {
		if !seen[t] {
			seen[t] = true
			parts += len(t.Args)
			for _, arg := range t.Args {
				visit(arg)
			}
		}
	}
	visit(t)
	return t.Size <= 200+4*parts
}

// splitGuard returns the part of a guard that is one expression, and the rest, which needs
// statements. A command whose rest is false leaves the state as it is.
func (p *printer) splitGuard(guard *term.Term) (quick, rest *term.Term) {
	var simple, hard []*term.Term
	for _, t := range term.Conjuncts(guard) {
		if inline(t) {
			simple = append(simple, t)
		} else {
			hard = append(hard, t)
		}
	}
	return p.And(simple...), p.And(hard...)
}
