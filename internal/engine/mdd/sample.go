package mdd

import (
	"cmp"
	"slices"
)

// A sample is some reachable states, held level by level so that neighbours can change places.
type sample struct {
	rows []row
	work int64

	paths []path   // spare
	slots []uint32 // spare
	spare [2]row
}

// A row is the nodes of a level. Their children are places in the next row.
type row struct {
	cell  int
	edges []edge
	ends  []uint32 // by node, after a first 0
}

func (r *row) node(n node) []edge { return r.edges[r.ends[n]:r.ends[n+1]] }
func (r *row) nodes() int         { return len(r.ends) - 1 }
func (r *row) close()             { r.ends = append(r.ends, uint32(len(r.edges))) }

func (r *row) reset(cell int) { r.cell, r.edges, r.ends = cell, r.edges[:0], append(r.ends[:0], 0) }

// sampleAt copies the draft of a level, or returns nil if that has more than so many edges.
func (s *Search) sampleAt(top int, most int64) *sample {
	d, copied := &s.levels[top].draft, &sample{rows: make([]row, len(s.levels)-top)}
	var first []edge
	for _, code := range slices.Sorted(slices.Values(d.codes)) {
		first = append(first, edge{code, d.children[code]})
	}
	nodes := [][]edge{first}
	for i := range copied.rows {
		r, places, next := &copied.rows[i], map[node]node{}, [][]edge(nil)
		r.reset(s.levels[top+i].cell)
		for _, edges := range nodes {
			for _, e := range edges {
				place, ok := places[e.child]
				if !ok {
					place, next = node(len(next)), append(next, s.edges(e.child))
					places[e.child] = place
				}
				r.edges = append(r.edges, edge{e.code, place})
			}
			r.close()
		}
		if nodes, copied.work = next, copied.work+int64(len(r.edges)); copied.work > most {
			return nil
		}
	}
	return copied
}

// A path leads through two rows.
type path struct {
	codes uint64 // the lower above the upper
	end   node
}

const pathsPerWork = 2

// swapWork follows the number of paths through a row and the next.
func (s *sample) swapWork(i int) int64 {
	paths := 0
	for _, e := range s.rows[i].edges {
		paths += len(s.rows[i+1].node(e.child))
	}
	return int64(1 + paths/pathsPerWork)
}

// swap lets a row and the next change places.
func (s *sample) swap(i int) {
	upper, lower, top, bottom := &s.rows[i], &s.rows[i+1], &s.spare[0], &s.spare[1]
	top.reset(lower.cell)
	bottom.reset(upper.cell)
	work, size := s.swapWork(i), 4
	for int64(size) < 2*pathsPerWork*work {
		size *= 2
	}
	s.slots = append(s.slots[:0], make([]uint32, size)...)
	for n := range node(upper.nodes()) {
		s.paths = s.paths[:0]
		for _, e := range upper.node(n) {
			for _, f := range lower.node(e.child) {
				s.paths = append(s.paths, path{uint64(f.code)<<32 | uint64(e.code), f.child})
			}
		}
		slices.SortFunc(s.paths, func(a, b path) int { return cmp.Compare(a.codes, b.codes) })
		for k, p := range s.paths {
			if bottom.edges = append(bottom.edges, edge{uint32(p.codes), p.end}); k+1 == len(s.paths) || s.paths[k+1].codes>>32 != p.codes>>32 {
				top.edges = append(top.edges, edge{uint32(p.codes >> 32), s.share(bottom)})
			}
		}
		top.close()
	}
	s.work += work
	*upper, *lower, *top, *bottom = *top, *bottom, *upper, *lower
}

// share returns the node with the edges at the end of a row, and takes them off if it has one already.
func (s *sample) share(r *row) node {
	start, mask := r.ends[r.nodes()], uint64(len(s.slots)-1)
	i := hashOf(r.edges[start:]) & mask
	for ; s.slots[i] != 0; i = (i + 1) & mask {
		if n := node(s.slots[i] - 1); slices.Equal(r.node(n), r.edges[start:]) {
			r.edges = r.edges[:start]
			return n
		}
	}
	r.close()
	s.slots[i] = uint32(r.nodes())
	return node(r.nodes() - 1)
}
