package bdd

import (
	"maps"
	"slices"
)

// A group is a matrix that fires at a level, linked to the next one, at that level or further
// down. Groups are shared like nodes, so their numbers can be cache keys. Group 0 ends every list.
type group struct {
	level  uint32
	matrix matrix
	next   uint32
	below  uint32 // the first group of a lower level
}

// A heap is a union of relations, with the size that they had apart.
type heap struct {
	matrix matrix
	weight int
}

// groupList is the kernel's form of Steps.
type groupList struct {
	k       *kernel
	levels  map[uint32][]heap
	first   uint32
	reverse *groupList
}

func (k *kernel) noSteps() steps { return &groupList{k: k, levels: map[uint32][]heap{}} }

func (k *kernel) link(levels map[uint32][]heap) *groupList {
	s, list := &k.matrices, &groupList{k: k, levels: levels}
	for _, level := range slices.Backward(slices.Sorted(maps.Keys(levels))) {
		below := list.first
		for _, h := range slices.Backward(levels[level]) {
			g := group{level, h.matrix, list.first, below}
			if _, ok := s.uniqueGroups[g]; !ok {
				s.uniqueGroups[g] = uint32(len(s.groups))
				s.groups = append(s.groups, g)
			}
			list.first = s.uniqueGroups[g]
		}
	}
	return list
}

func (l *groupList) with(relations []Relation) steps {
	k, converted := l.k, map[[2]Node]matrix{}
	added := map[uint32][]heap{}
	for _, r := range relations {
		if m := k.toMatrix(r.Pairs, r.Writes, converted); m != nothing {
			level := min(uint32(r.Group)&^1, k.matrices.blocks[m].level)
			added[level] = append(added[level], heap{m, k.matrices.size(m, map[matrix]struct{}{})})
		}
	}
	levels, u := maps.Clone(l.levels), &union{k: k, known: map[[2]matrix]matrix{}}
	for _, level := range slices.Sorted(maps.Keys(added)) {
		heaps := slices.Clone(levels[level])
		for _, h := range u.pairwise(added[level]) {
			heaps = u.into(heaps, h)
		}
		levels[level] = heaps
	}
	return k.link(levels)
}

// merge unites two heaps unless the result is much larger than they are. Relations that fire
// together make fewer sets on the way, but a union of unlike ones can be exponential.
func (u *union) merge(a, b heap) (heap, bool) {
	const slack = 2
	weight := a.weight + b.weight
	u.room = slack*weight + 32
	return heap{u.of(a.matrix, b.matrix), weight}, u.room >= 0
}

// pairwise merges neighbours in rounds, so that no heap is copied once for each of the others.
func (u *union) pairwise(queue []heap) (done []heap) {
	for len(queue) > 1 {
		if both, ok := u.merge(queue[0], queue[1]); ok {
			queue = append(queue[2:], both)
		} else {
			done, queue = append(done, queue[0]), queue[1:]
		}
	}
	return append(done, queue...)
}

// into merges a heap with one of the latest few, or else appends it.
func (u *union) into(heaps []heap, h heap) []heap {
	const tries = 4
	for i := len(heaps) - 1; i >= max(0, len(heaps)-tries); i-- {
		if both, ok := u.merge(heaps[i], h); ok {
			heaps[i] = both
			return heaps
		}
	}
	return append(heaps, h)
}

func (l *groupList) reversed() steps {
	if l.reverse == nil {
		levels := map[uint32][]heap{}
		for _, level := range slices.Sorted(maps.Keys(l.levels)) {
			for _, h := range l.levels[level] {
				levels[level] = append(levels[level], heap{l.k.transpose(h.matrix), h.weight})
			}
		}
		l.reverse = l.k.link(levels)
		l.reverse.reverse = l
	}
	return l.reverse
}

func (l *groupList) image(set, within Node) Node   { return l.k.image(set, l.first, within) }
func (l *groupList) closure(set, within Node) Node { return l.k.saturate(set, l.first, within) }
