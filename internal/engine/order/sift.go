package order

import "slices"

// A sifter improves a row by moving one word at a time to its best place nearby.
type sifter struct {
	*cut
	row   []int
	level int       // the number of words that are above the cut
	costs []float64 // by level
}

func newSifter(g *graph, row []int) *sifter {
	s := &sifter{cut: newCut(g), row: row, costs: make([]float64, len(row)+1)}
	s.measure(0, len(row))
	return s
}

func (s *sifter) seek(level int) {
	for ; s.level < level; s.level++ {
		s.flip(s.row[s.level])
	}
	for ; s.level > level; s.level-- {
		s.flip(s.row[s.level-1])
	}
}

func (s *sifter) measure(from, to int) {
	for level := from; level <= to; level++ {
		s.seek(level)
		s.costs[level] = s.cost()
	}
}

func (s *sifter) total() (sum float64) {
	for _, cost := range s.costs {
		sum += cost
	}
	return sum
}

// score is the total with a penalty that no single cut shows. Where many steps start at one word, as
// below a hub, saturation has to fire them in rounds, much like a breadth-first search.
func (s *sifter) score() float64 {
	const weight = 0.6
	busiest := 0
	s.seek(0)
	for level := range s.row {
		before := s.started
		s.seek(level + 1)
		busiest = max(busiest, s.started-before)
	}
	return s.total() * (1 + weight*float64(busiest)/float64(s.steps+1))
}

// polish sifts all words until that gains little or has taken the effort, and returns what it took.
func (s *sifter) polish(effort int) int {
	const (
		flipsPerReach = 4 * 2 // there and back both ways, in two rounds
		farthest      = 40
	)
	sweep := s.work + 1 // so far, each word was flipped once
	reach := min(effort/sweep/flipsPerReach, farthest)
	for s.work = 0; reach > 0 && s.work < effort; {
		before := s.total()
		for from := 0; from < len(s.row) && s.work < effort; from++ {
			if n := &s.nodes[s.row[from]]; len(n.ties) > farthest && !n.control { // shared data is not near anything
				s.sift(from, len(s.row))
			} else {
				s.sift(from, reach)
			}
		}
		if s.total() > 0.99*before {
			break
		}
	}
	return s.work
}

// sift moves the word at a place to the best one within reach.
func (s *sifter) sift(from, reach int) {
	w, best, most := s.row[from], from, s.costs[from]/1e6
	for up, step := range [2]int{1, -1} {
		s.seek(from + up) // the word is on the side that it moves to
		gain, to := 0.0, from+step
		for ; to >= max(from-reach, 0) && to <= min(from+reach, len(s.row)-1); to += step {
			s.flip(s.row[to])
			if gain += s.costs[to+up] - s.cost(); gain > most {
				best, most = to, gain
			}
		}
		for to -= step; to != from; to -= step {
			s.flip(s.row[to])
		}
	}
	if best != from {
		s.seek(min(from, best))
		s.row = slices.Insert(slices.Delete(s.row, from, from+1), best, w)
		s.measure(min(from, best), max(from, best))
	}
}
