// Package reduce rewrites a ground program into one with fewer states or bits, and loses nothing by it.
//
// Each reduction is a bisimulation that keeps the program's values, its faults, its failed
// assumptions and where it may idle. So every verdict carries over, the searches and the logic are
// those of the concrete model, and a run is retraced step by step on the ground.Origin.
package reduce

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// A Summary tells what was done to a program.
type Summary struct {
	Idle       []int // cells without influence
	Determined []int // cells that another one tells the value of
	Deaths     []Death
	Counted    []int // agents
}

// Empty reports whether nothing was done.
func (s *Summary) Empty() bool {
	return len(s.Idle)+len(s.Determined)+len(s.Deaths)+len(s.Counted) == 0
}

// Gain returns the share of a program's bits that are gone. Those of a cell that is dead count in part.
func (s *Summary) Gain(p *ground.Program) float64 {
	gone := make([]float64, len(p.Cells))
	for _, d := range s.Deaths {
		witness := p.Cells[d.Witness]
		gone[d.Cell] = max(gone[d.Cell], float64(len(d.Values()))/float64(witness.Hi-witness.Lo+1)/2)
	}
	for _, cell := range slices.Concat(s.Idle, s.Determined) {
		gone[cell] = 1
	}
	var saved, all float64
	for cell, c := range p.Cells {
		saved, all = saved+gone[cell]*float64(c.Bits()), all+float64(c.Bits())
	}
	return saved / max(all, 1)
}

// Variables reduces the variables of a program that has no merges.
func Variables(p *ground.Program, pace Pace) (*ground.Program, *Summary) {
	s := &Summary{}
	if !possible(p) {
		return p, s
	}
	r := p.Reduced()
	s.Idle = slice(r)
	if s.shrink(r, pace); s.Empty() {
		return p, s
	}
	return r, s
}

// Agents reduces a program that has no merges by counting some of its agents, or returns nil.
func Agents(p *ground.Program, pace Pace) (counted *ground.Program, s *Summary) {
	if !possible(p) {
		return nil, nil
	}
	r := p.Reduced()
	s = &Summary{Idle: slice(r)}
	if counted, s.Counted = count(r); counted == nil { // a reset may bring the local states down, but hinders leaps
		s.shrink(r, pace)
		counted, s.Counted = count(r)
	}
	return counted, s
}

// shrink resets what is dead. What a location determines goes first, which leaves fewer reads. The rest
// comes after: a witness lives as long as any cell that it stands for, and so would be reset later.
func (s *Summary) shrink(p *ground.Program, pace Pace) {
	const mostRounds = 3
	m := &meter{pace: pace}
	settle := func(byLocation bool) {
		for range mostRounds {
			cells := dropDetermined(p, m, byLocation)
			if len(cells) == 0 {
				return
			}
			s.Determined = slices.Concat(s.Determined, cells, slice(p))
		}
	}
	settle(true)
	s.Deaths = resetDead(p, m)
	settle(false)
}

// possible reports whether a program can be reduced. One with a loop that was cut short cannot, since
// its terms do not tell what the later rounds read.
func possible(p *ground.Program) bool {
	for _, v := range p.Values {
		if !v.Spelt() {
			return false
		}
	}
	return p.Starting.Spelt() && !slices.ContainsFunc(slices.Concat(p.Steps, p.Guards), func(s *ground.Step) bool { return !s.Spelt() })
}
