package bdd

import (
	"maps"
	"slices"
)

// A group is the union of the relations that fire at one level, linked to the next group down.
// Groups are shared like nodes, so their numbers can be cache keys. Group 0 ends every list.
type group struct {
	level  uint32
	matrix matrix
	next   uint32
}

// groupList is the kernel's form of Steps.
type groupList struct {
	k       *kernel
	first   uint32
	reverse *groupList
}

func (k *kernel) noSteps() steps { return &groupList{k: k} }

func (l *groupList) byLevel() map[uint32]matrix {
	levels := map[uint32]matrix{}
	for g := l.first; g != 0; g = l.k.matrices.groups[g].next {
		levels[l.k.matrices.groups[g].level] = l.k.matrices.groups[g].matrix
	}
	return levels
}

func (k *kernel) link(levels map[uint32]matrix) *groupList {
	s, list := &k.matrices, &groupList{k: k}
	for _, level := range slices.Backward(slices.Sorted(maps.Keys(levels))) {
		g := group{level, levels[level], list.first}
		if _, ok := s.uniqueGroups[g]; !ok {
			s.uniqueGroups[g] = uint32(len(s.groups))
			s.groups = append(s.groups, g)
		}
		list.first = s.uniqueGroups[g]
	}
	return list
}

func (l *groupList) with(relations []Relation) steps {
	k := l.k
	converted, united := map[[2]Node]matrix{}, map[[2]matrix]matrix{}
	parts := map[uint32][]matrix{}
	for _, r := range relations {
		if m := k.toMatrix(r.Pairs, r.Writes, converted); m != nothing {
			level := min(uint32(r.Group)&^1, k.matrices.blocks[m].level)
			parts[level] = append(parts[level], m)
		}
	}
	levels := l.byLevel()
	for _, level := range slices.Sorted(maps.Keys(parts)) {
		// In pairs, so that no part is copied once for each of the others.
		queue := parts[level]
		for len(queue) > 1 {
			queue = append(queue[2:], k.unite(queue[0], queue[1], united))
		}
		levels[level] = k.unite(levels[level], queue[0], united)
	}
	return k.link(levels)
}

func (l *groupList) reversed() steps {
	if l.reverse == nil {
		levels := l.byLevel()
		for _, level := range slices.Sorted(maps.Keys(levels)) {
			levels[level] = l.k.transpose(levels[level])
		}
		l.reverse = l.k.link(levels)
		l.reverse.reverse = l
	}
	return l.reverse
}

func (l *groupList) image(set, within Node) Node   { return l.k.image(set, l.first, within) }
func (l *groupList) closure(set, within Node) Node { return l.k.saturate(set, l.first, within) }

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
		result = k.saturate(set, top.next, within)
		for {
			fired := k.product(result, top.matrix, within)
			grown := k.apply(opOr, result, fired)
			if grown == result {
				break
			}
			k.roots.rewind(mark, grown)
			k.safePoint()
			result = k.saturate(grown, top.next, within)
		}
	}
	k.roots.rewind(mark)
	if result != set {
		k.store(result, within, tagSaturate|g, result)
	}
	return k.store(set, within, tagSaturate|g, result)
}
