package bdd

// Every recursion has one shape: terminal cases, normalise, look up, split, recurse, make, store.

func (k *kernel) apply(op operator, f, g Node) Node {
	if f == g || f <= True || g <= True {
		if result, ok := trivial(op, f, g); ok {
			return result
		}
	}
	if f > g && op != opDiff {
		f, g = g, f
	}
	if result, ok := k.lookup(f, g, uint32(op)); ok {
		return result
	}
	nf, ng := k.nodes[f], k.nodes[g]
	level := min(nf.level, ng.level)
	f0, f1 := cofactors(f, nf, level)
	g0, g1 := cofactors(g, ng, level)
	low, high := k.apply(op, f0, g0), k.apply(op, f1, g1)

	// Near a fixpoint the result is mostly an operand, which saves a visit to the unique table.
	switch (node{level, low, high}) {
	case nf:
		return k.store(f, g, uint32(op), f)
	case ng:
		return k.store(f, g, uint32(op), g)
	}
	return k.store(f, g, uint32(op), k.mk(level, low, high))
}

// trivial gives the result for equal operands or a constant one, unless that is a negation.
func trivial(op operator, f, g Node) (Node, bool) {
	small, large := min(f, g), max(f, g)
	switch {
	case op == opAnd && small == False:
		return False, true
	case op == opOr && small == True:
		return True, true
	case op == opAnd || op == opOr:
		return large, true
	case f == g:
		return False, true
	case op == opXor:
		return large, small == False
	case f == False || g == True:
		return False, true
	}
	return f, g == False
}

func (k *kernel) ite(f, g, h Node) Node {
	switch {
	case f == True || g == h:
		return g
	case f == False:
		return h
	case h == False || h == f:
		return k.apply(opAnd, f, g)
	case g == True || g == f:
		return k.apply(opOr, f, h)
	case g == False:
		return k.apply(opDiff, h, f)
	}
	if result, ok := k.lookup(f, g, tagIte|uint32(h)); ok {
		return result
	}
	nf, ng, nh := k.nodes[f], k.nodes[g], k.nodes[h]
	level := min(nf.level, ng.level, nh.level)
	f0, f1 := cofactors(f, nf, level)
	g0, g1 := cofactors(g, ng, level)
	h0, h1 := cofactors(h, nh, level)
	return k.store(f, g, tagIte|uint32(h), k.mk(level, k.ite(f0, g0, h0), k.ite(f1, g1, h1)))
}

func (k *kernel) andExists(f, g, cube Node) Node {
	if f > g {
		f, g = g, f
	}
	if f == False || g == True {
		return f
	}
	if f == g {
		f = True
	}
	nf, ng := k.nodes[f], k.nodes[g]
	level := min(nf.level, ng.level)
	for k.nodes[cube].level < level {
		cube = k.nodes[cube].high
	}
	if cube == True {
		return k.apply(opAnd, f, g)
	}
	if result, ok := k.lookup(f, g, tagAndExists|uint32(cube)); ok {
		return result
	}
	f0, f1 := cofactors(f, nf, level)
	g0, g1 := cofactors(g, ng, level)
	result := k.andExists(f0, g0, cube)
	if k.nodes[cube].level != level {
		result = k.mk(level, result, k.andExists(f1, g1, cube))
	} else if result != True {
		result = k.apply(opOr, result, k.andExists(f1, g1, cube))
	}
	return k.store(f, g, tagAndExists|uint32(cube), result)
}
