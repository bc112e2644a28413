package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
)

// maxClocks is the most clocks that the line of a wait shows.
const maxClocks = 6

// ClockNames returns the names of a model's clocks.
func ClockNames(m *frontend.Model) (names []string) {
	for _, clock := range m.Clocks {
		names = append(names, clock.Name)
	}
	return names
}

// Clocks gives "x = 1/2, y = 0", with a count in place of those beyond the first most.
func Clocks(m *frontend.Model, values []*big.Rat, most int) string {
	var all []string
	for clock := range values {
		all = append(all, reading(m, values, clock))
	}
	return strings.Join(capped(all, most), ", ")
}

func reading(m *frontend.Model, values []*big.Rat, clock int) string {
	return m.Clocks[clock].Name + " = " + values[clock].RatString()
}

// Wait prints the delay of a passage, if it has one, and what the clocks show after it.
func (p *Steps) Wait(s Passage) {
	if !s.Waits() {
		return
	}
	var values []string
	for _, clock := range p.telling(s) {
		values = append(values, reading(p.Model, s.Before, clock))
	}
	if left := len(s.Before) - len(values); left > 0 {
		values = append(values, fmt.Sprintf("%d more", left))
	}
	p.To.Line(console.Plain.Of(console.Pad("", p.numberWidth+4)+"wait "+s.Delay.RatString()), console.Cyan.Of(braced(values)))
}

// telling picks the clocks to show before a step: all if they are few, else those that it uses, if any.
func (p *Steps) telling(s Passage) (clocks []int) {
	pick := func(clock, _ int) {
		if len(clocks) < maxClocks && !slices.Contains(clocks, clock) {
			clocks = append(clocks, clock)
		}
	}
	if len(s.Before) > maxClocks && len(s.Moves) > 0 {
		p.machine.At(s.Before).Watch(pick).Follow(s.Step, s.From)
	}
	if clocks == nil {
		for clock := range s.Before {
			pick(clock, 0)
		}
	}
	slices.Sort(clocks)
	return clocks
}
