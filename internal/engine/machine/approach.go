package machine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
)

// largeLink is the number of nodes from which a link is no cheaper than an image.
const largeLink = 1 << 12

// An Approach moves one state nearer to another, counted in bits, a link at a time. An image of a
// single state costs as much as the state is wide; a link costs only what it touches.
type Approach struct {
	g        *Graph
	backward bool
	levels   map[*link][]int // the levels before a step that it reads or writes
}

// NewApproach returns an Approach by steps of the graph, or by their reverses.
func (g *Graph) NewApproach(backward bool) *Approach {
	return &Approach{g: g, backward: backward, levels: map[*link][]int{}}
}

// Extend appends to a path the steps within a set that bring its end nearer to the aim, until there
// is none or the goal is met.
func (a *Approach) Extend(path []blast.Point, aim blast.Point, within, goal bdd.Node) []blast.Point {
	g, mark := a.g, a.g.Mark()
	for i, idle := 0, 0; idle < len(g.links); i, idle = (i+1)%len(g.links), idle+1 {
		next := a.step(g.links[i], path[len(path)-1], aim)
		if g.Release(mark); next != nil && g.Has(within, next) {
			g.Charge(g.Width / 32)
			if path, idle = append(path, next), -1; g.Has(goal, next) {
				break
			}
		}
	}
	return path
}

// step returns the neighbour of p by a link that is nearest to the aim, if it is nearer than p.
func (a *Approach) step(l *link, p, aim blast.Point) blast.Point {
	g := a.g
	written := g.Levels(l.writes, blast.Before)
	if _, known := a.levels[l]; !known {
		if a.levels[l] = nil; g.Manager.Size(l.lifted) > largeLink {
			return nil
		}
		for _, level := range slices.Concat(g.Support(l.lifted), written) {
			a.levels[l] = append(a.levels[l], level&^1)
		}
		slices.Sort(a.levels[l])
		a.levels[l] = slices.Compact(a.levels[l])
	}
	g.Charge(1)
	distance := func(from blast.Point) (bits int) {
		for _, level := range written {
			if from[level/2] != aim[level/2] {
				bits++
			}
		}
		return bits
	}
	if a.levels[l] == nil || distance(p) == 0 {
		return nil
	}
	known := slices.Clone(a.levels[l])
	for i, level := range known {
		if _, isWritten := slices.BinarySearch(written, level); isWritten && a.backward {
			known[i]++
		}
	}
	neighbours := g.AndExists(l.lifted, g.Only(p, known), g.Cube(known))
	if neighbours == bdd.False {
		return nil
	}
	next := slices.Clone(p)
	for _, level := range written {
		next[level/2] = aim[level/2]
	}
	if g.Nearest(neighbours, next); distance(next) >= distance(p) {
		return nil
	}
	return next
}
