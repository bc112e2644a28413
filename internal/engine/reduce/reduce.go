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

// Variables reduces the variables of a program that has no merges.
func Variables(p *ground.Program) (*ground.Program, *Summary) {
	s := &Summary{}
	if !possible(p) {
		return p, s
	}
	r := p.Reduced()
	s.Idle = slice(r)
	if s.shrink(r); s.Empty() {
		return p, s
	}
	return r, s
}

// Agents reduces a program that has no merges by counting some of its agents, or returns nil.
func Agents(p *ground.Program) (counted *ground.Program, s *Summary) {
	if !possible(p) {
		return nil, nil
	}
	r := p.Reduced()
	s = &Summary{Idle: slice(r)}
	if counted, s.Counted = count(r); counted == nil { // a reset may bring the local states down, but hinders leaps
		s.shrink(r)
		counted, s.Counted = count(r)
	}
	return counted, s
}

// shrink resets what is dead. That may leave more determined, and what is determined reads less.
func (s *Summary) shrink(p *ground.Program) {
	const mostRounds = 3
	settle := func() {
		for range mostRounds {
			cells := dropDetermined(p)
			if len(cells) == 0 {
				return
			}
			s.Determined = slices.Concat(s.Determined, cells, slice(p))
		}
	}
	settle()
	if s.Deaths = resetDead(p); len(s.Deaths) > 0 {
		settle()
	}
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
