package zone

// This file runs the calls of properties, once for all places that agree on what a call reads.

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/term"
)

type call struct {
	*ground.Call
	*aspect
}

// An aspect numbers the places by the values of some cells.
type aspect struct {
	cells   []int
	spans   [][2]int // of a place's key, which hold the cells
	numbers map[string]int32
	byPlace []int32 // one more than the number; 0 if it is not known
}

func (s *space) callsIn(terms ...*term.Term) (calls []call) {
	for _, cell := range s.Terms.Support(terms...) {
		if c := s.Calls[cell]; c != nil {
			calls = append(calls, call{c, s.aspectOf(c.Reads)})
		}
	}
	return slices.Compact(calls)
}

func (s *space) aspectOf(cells []int) *aspect {
	name := fmt.Sprint(cells)
	if s.aspects[name] != nil {
		return s.aspects[name]
	}
	a := &aspect{numbers: map[string]int32{}}
	for _, cell := range cells {
		f := s.fields[cell]
		if f.bytes == 0 {
			continue
		}
		if a.cells = append(a.cells, cell); len(a.spans) == 0 || a.spans[len(a.spans)-1][1] != f.offset {
			a.spans = append(a.spans, [2]int{f.offset, f.offset})
		}
		a.spans[len(a.spans)-1][1] += f.bytes
	}
	s.aspects[name] = a
	return a
}

func (s *space) number(a *aspect, p *place) int {
	if short := p.id + 1 - len(a.byPlace); short > 0 {
		a.byPlace, s.bytes = append(a.byPlace, make([]int32, short)...), s.bytes+int64(4*short)
	}
	if a.byPlace[p.id] == 0 {
		s.key = s.key[:0]
		for _, span := range a.spans {
			s.key = append(s.key, p.key[span[0]:span[1]]...)
		}
		if a.byPlace[p.id] = a.numbers[string(s.key)]; a.byPlace[p.id] == 0 {
			a.byPlace[p.id] = int32(len(a.numbers) + 1)
			a.numbers[string(s.key)], s.bytes = a.byPlace[p.id], s.bytes+int64(48+len(s.key))
		}
	}
	return int(a.byPlace[p.id] - 1)
}

// fill runs some calls in a place.
func (s *space) fill(calls []call, p *place) {
	for _, c := range calls {
		work, err := c.Fill(s.number(c.aspect, p), s.state, func() { s.peek(p, c.cells) })
		s.charge(1 + work)
		halt.On(err)
	}
}
