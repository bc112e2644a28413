package bdd

// image fires group g and all below it once, each at its own level, in one pass over the set.
func (k *kernel) image(set Node, g uint32, within Node) Node {
	if set == False || within == False || g == 0 {
		return False
	}
	if result, ok := k.lookup(set, within, tagImage|g); ok {
		return result
	}
	ns, nw, top := k.nodes[set], k.nodes[within], k.matrices.groups[g]
	level := min(ns.level, nw.level)
	if level >= top.level {
		result := k.apply(opOr, k.product(set, top.matrix, within), k.image(set, top.next, within))
		return k.store(set, within, tagImage|g, result)
	}
	s0, s1 := cofactors(set, ns, level)
	w0, w1 := cofactors(within, nw, level)
	return k.store(set, within, tagImage|g, k.mk(level, k.image(s0, g, w0), k.image(s1, g, w1)))
}

// saturate closes a set under group g and all below it. A group fires only on sets that are closed
// under the lower ones, so the diagrams on the way stay near the size of the last (Ciardo, Lüttgen
// and Siminiceanu, 2001). The caller has pinned set and within.
func (k *kernel) saturate(set Node, g uint32, within Node) Node {
	if set <= True || set == within || within == False || g == 0 {
		return set
	}
	if result, ok := k.lookup(set, within, tagSaturate|g); ok {
		return result
	}
	mark := len(k.roots.pinned)
	ns, nw, top := k.nodes[set], k.nodes[within], k.matrices.groups[g]
	var result Node
	if level := min(ns.level, nw.level); level < top.level {
		s0, s1 := cofactors(set, ns, level)
		w0, w1 := cofactors(within, nw, level)
		low := k.roots.pin(k.saturate(s0, g, w0))
		result = k.mk(level, low, k.saturate(s1, g, w1))
	} else {
		result = k.saturate(set, top.below, within)
		for next, quiet := g, uint32(0); next != quiet; {
			part := k.matrices.groups[next]
			grown := k.apply(opOr, result, k.product(result, part.matrix, within))
			if grown != result {
				k.roots.rewind(mark, grown)
				k.safePoint()
				result, quiet = k.saturate(grown, top.below, within), 0
			} else if quiet == 0 {
				quiet = next // the first of those that have added nothing since
			}
			if next = part.next; next == top.below {
				next = g
			}
		}
	}
	k.roots.rewind(mark)
	if result != set {
		k.store(result, within, tagSaturate|g, result)
	}
	return k.store(set, within, tagSaturate|g, result)
}
