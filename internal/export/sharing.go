package export

const (
	maxRepeated = 12  // the size of a term that is written out at each use rather than named
	maxSize     = 100 // of one expression; Rumur's time grows with its square, or faster
	maxDepth    = 40  // of one expression; the peers' parsers recurse
)

// toName returns the subterms of roots that need a name before the roots are written, each after
// those that it uses: the larger ones that are used twice, and the deep or very large ones.
func (p *printer) toName(roots ...*expr) []*expr {
	uses := map[*expr]int{}
	var order []*expr
	var visit func(*expr)
	visit = func(t *expr) {
		if uses[t]++; uses[t] > 1 || p.named[t] != "" {
			return
		}
		for _, arg := range t.args {
			visit(arg)
		}
		order = append(order, t)
	}
	for _, t := range roots {
		visit(t)
	}

	var chosen []*expr
	type shape struct{ size, depth int } // as written, with names for the chosen terms
	shapes := map[*expr]shape{}
	for _, t := range order {
		var s shape
		for _, arg := range t.args {
			s = shape{s.size + 1 + shapes[arg].size, max(s.depth, 1+shapes[arg].depth)}
		}
		if s.depth >= maxDepth || s.size > maxSize || uses[t] > 1 && s.size > maxRepeated {
			chosen = append(chosen, t)
		} else {
			shapes[t] = s
		}
	}
	return chosen
}

// inline reports whether t can be written as one expression of a size in proportion to its parts.
func inline(t *expr) bool {
	if t.depth > maxDepth {
		return false
	}
	parts := 0
	seen := map[*expr]bool{}
	var visit func(*expr)
	visit = func(t *expr) {
		if !seen[t] {
			seen[t] = true
			parts += len(t.args)
			for _, arg := range t.args {
				visit(arg)
			}
		}
	}
	visit(t)
	return t.size <= 200+4*parts
}

// splitGuard returns the part of a guard that is one expression, and the rest, which needs
// statements. A command whose rest is false leaves the state as it is.
func (p *printer) splitGuard(guard *expr) (quick, rest *expr) {
	var simple, hard []*expr
	for _, t := range conjunctsOf(guard) {
		if inline(t) {
			simple = append(simple, t)
		} else {
			hard = append(hard, t)
		}
	}
	return p.and(simple...), p.and(hard...)
}
