package mdd

import (
	"cmp"
	"slices"
)

// A Sieve looks for a better order, by what a search has found so far. It moves one cell after
// another to its best place (Rudell, 1993). The smallest diagram is often not the quickest to
// saturate, so an edge counts once for each step that passes its level.
type Sieve struct {
	*sample
	order   []int      // first the cells of which the sample knows nothing
	reaches [][]*reach // by cell: of the steps that touch it
	passing []int      // by row: the number of reaches
	cost    int
	waiting []int // cells
}

// A reach is the cells that some steps touch, and the first and last of their rows.
type reach struct {
	cells       []int
	first, last int
}

// Sieve returns one for a Search that has paused, or nil if its set has more than so many edges.
func (s *Search) Sieve(most int64) *Sieve {
	top, _ := s.largestDraft()
	v := &Sieve{sample: s.sampleAt(top, most), order: s.Order(), reaches: make([][]*reach, len(s.program.Cells)), passing: make([]int, len(s.levels)-top)}
	if v.sample == nil {
		return nil
	}
	for _, cells := range s.program.Touches() {
		r := &reach{cells, len(s.levels), -len(s.levels)}
		for _, cell := range cells {
			if s.duties.levelOf[cell] == belowAll {
				continue
			}
			at := int(s.duties.levelOf[cell]) - top
			r.first, r.last, v.reaches[cell] = min(r.first, at), max(r.last, at), append(v.reaches[cell], r)
		}
		for i := max(r.first, 0); i <= r.last; i++ {
			v.passing[i]++
		}
	}
	for _, r := range slices.SortedStableFunc(slices.Values(v.rows), func(a, b row) int { return len(b.edges) - len(a.edges) }) {
		v.waiting = append(v.waiting, r.cell)
	}
	for i := range v.rows {
		v.cost += v.costOf(i)
	}
	return v
}

func (v *Sieve) costOf(i int) int { return len(v.rows[i].edges) * (1 + v.passing[i]) }

// Work counts the work so far, like that of a Search.
func (v *Sieve) Work() int64 { return v.work }

// Order returns all cells from the top down.
func (v *Sieve) Order() []int { return v.order }

// Next moves one more cell, as far as Work stays within a limit, and reports whether any was left.
func (v *Sieve) Next(limit int64) bool {
	if len(v.waiting) == 0 {
		return false
	}
	cell := v.waiting[0]
	home := slices.IndexFunc(v.rows, func(r row) bool { return r.cell == cell })
	at, best, least := home, home, v.cost
	move := func(by int) {
		v.exchange(min(at, at+by))
		if at += by; v.cost < least-least/200 {
			best, least = at, v.cost
		}
	}
	hopeful := func() bool { return v.cost <= least+least/5 }
	affords := func(by int) bool {
		return 0 <= at+by && at+by < len(v.rows) && v.work+v.swapWork(min(at, at+by)) <= limit
	}
	for hopeful() && affords(-1) {
		move(-1)
	}
	for (at < home || hopeful()) && affords(1) {
		move(1)
	}
	to, above := best, len(v.order)-len(v.rows)
	v.order = slices.Insert(slices.Delete(v.order, above+home, above+home+1), above+to, cell)
	for at != to && affords(cmp.Compare(to, at)) {
		move(cmp.Compare(to, at))
	}
	if v.waiting = v.waiting[1:]; at != to {
		v.waiting = nil
	}
	return true
}

// exchange lets a row and the next change places.
func (v *Sieve) exchange(i int) {
	v.cost -= v.costOf(i) + v.costOf(i+1)
	upper, lower := v.rows[i].cell, v.rows[i+1].cell
	v.shift(upper, lower, i, i+1)
	v.shift(lower, upper, i+1, i)
	v.swap(i)
	v.cost += v.costOf(i) + v.costOf(i+1)
}

// shift moves the ends of the reaches that touch a cell, but not the one that it passes.
func (v *Sieve) shift(cell, other, from, to int) {
	v.work += int64(len(v.reaches[cell]) / 16)
	for _, r := range v.reaches[cell] {
		if r.first != from && r.last != from {
			continue
		}
		if _, both := slices.BinarySearch(r.cells, other); both {
			continue
		}
		if r.first == from {
			r.first = to
			v.passing[min(from, to)] += from - to
		}
		if r.last == from {
			r.last = to
			v.passing[max(from, to)] += to - from
		}
	}
}
