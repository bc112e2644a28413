package order

import (
	"container/heap"
	"slices"
)

// sweep lines up the words of each row anew. It starts at an end and always goes on with the word
// that is most firmly tied to those behind, so it crosses a mesh in one front, where clustering
// would cut it into patches.
func (g *graph) sweep(rows [][]int) [][]int {
	const age = 0.01 // the share of grip that a word gains for each that has overtaken it
	n := len(g.words)
	swept, open, held, position := make([][]int, n), make([]bool, n), make([]int, n), make([]int, n)
	for i, row := range rows {
		if len(row) == 0 {
			continue
		}
		for range 2 { // the first time only finds a word that is far out
			for _, w := range row {
				open[w], held[w] = true, 0
			}
			front := pairs{{a: row[len(row)-1]}}
			for row = nil; len(front) > 0; {
				w := heap.Pop(&front).(pair).a
				if !open[w] {
					continue
				}
				row, open[w] = append(row, w), false
				for _, t := range g.nodes[w].ties {
					if open[t.to] {
						held[t.to] += t.grip
						share := float64(held[t.to]) / float64(g.nodes[t.to].grip+1)
						heap.Push(&front, pair{t.to, len(row), share - age*float64(len(row))})
					}
				}
			}
		}
		g.direct(row, position)
		swept[i] = row
	}
	return swept
}

// direct turns a row so that effects travel up it. Saturation then has all that a word can get
// from below when it comes to the word, and does not have to go down again for each new item.
// It uses position, by word, as scratch space.
func (g *graph) direct(row, position []int) {
	const far = 8 // so that the one arc that closes a ring does not outweigh the others
	for i, w := range row {
		position[w] = i
	}
	down := 0
	for from, w := range row {
		for _, woken := range g.nodes[w].wakes {
			if to := position[woken]; to < len(row) && row[to] == woken {
				down += max(-far, min(to-from, far))
			}
		}
	}
	if down > 0 {
		slices.Reverse(row)
	}
}
