package graph

// This file is sets of cells.

import (
	"maps"
	"slices"
)

// A cellSet is a set of cells. The nil set is empty.
type cellSet map[int]bool

func setOf(cells ...int) cellSet {
	s := cellSet{}
	for _, c := range cells {
		s[c] = true
	}
	return s
}

func union(sets ...cellSet) cellSet {
	all := cellSet{}
	for _, s := range sets {
		maps.Copy(all, s)
	}
	return all
}

func (s cellSet) where(keep func(cell int) bool) cellSet {
	kept := cellSet{}
	for c := range s {
		if keep(c) {
			kept[c] = true
		}
	}
	return kept
}

func (s cellSet) and(t cellSet) cellSet { return s.where(func(c int) bool { return t[c] }) }

func (s cellSet) without(t cellSet) cellSet { return s.where(func(c int) bool { return !t[c] }) }

func (s cellSet) meets(t cellSet) bool { return len(s.and(t)) > 0 }

// grow adds t to s, and tells whether that changed s.
func (s cellSet) grow(t cellSet) bool {
	before := len(s)
	maps.Copy(s, t)
	return len(s) > before
}

func (s cellSet) sorted() []int { return slices.Sorted(maps.Keys(s)) }
