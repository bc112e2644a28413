package machine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/transition"
)

// largeLink is the number of nodes from which a link is no cheaper than an image.
const largeLink = 1 << 12

// An approach moves one state nearer to another a link at a time. An image of a single state costs
// as much as the state is wide; a link costs only what it touches.
type approach struct {
	g        *Graph
	backward bool
	levels   map[*link][]int // the levels before a step that it reads or writes
}

// extend is a transition.Approach.
func (a *approach) extend(path []transition.Point, aim transition.Point, within, goal bdd.Node) []transition.Point {
	g, mark := a.g, a.g.dd.Mark()
	for i, idle := 0, 0; idle < len(g.links); i, idle = (i+1)%len(g.links), idle+1 {
		next := a.step(g.links[i], path[len(path)-1], aim)
		if g.dd.Release(mark); next != nil && g.Space.Has(within, next) {
			g.dd.Charge(g.bits.Width / 32)
			if path, idle = append(path, next), -1; g.Space.Has(goal, next) {
				break
			}
		}
	}
	return path
}

// step returns the neighbour of p by a link that is nearest to the aim, if it is nearer than p.
func (a *approach) step(l *link, p, aim transition.Point) transition.Point {
	g := a.g
	written := g.bits.Levels(l.writes, blast.Before)
	if _, known := a.levels[l]; !known {
		if a.levels[l] = nil; g.dd.Size(l.lifted) > largeLink {
			return nil
		}
		for _, level := range slices.Concat(g.dd.Support(l.lifted), written) {
			a.levels[l] = append(a.levels[l], level&^1)
		}
		slices.Sort(a.levels[l])
		a.levels[l] = slices.Compact(a.levels[l])
	}
	g.dd.Charge(1)
	distance := func(from transition.Point) (bits int) {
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
	neighbours := g.dd.AndExists(l.lifted, transition.Space{BDD: g.dd, Levels: known}.Only(p), g.dd.Cube(known))
	if neighbours == bdd.False {
		return nil
	}
	next := slices.Clone(p)
	for _, level := range written {
		next[level/2] = aim[level/2]
	}
	if g.dd.Nearest(neighbours, next); distance(next) >= distance(p) {
		return nil
	}
	return next
}
