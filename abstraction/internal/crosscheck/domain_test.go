package crosscheck

import (
	"fmt"
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

func TestDomains(t *testing.T) {
	forNetworks(t, 20, func(c *trial) {
		cells := hiddenCells(c.Model)
		if len(cells) == 0 {
			return
		}
		for level := range levels {
			for _, combined := range []bool{false, true} {
				for _, lower := range []bool{false, true} {
					c.domains(cells, abstraction.DomainOptions{Level: abstraction.Level(level), Combined: combined, Lower: lower})
				}
			}
		}
	})
}

func hides(m *frontend.Model) (all []*frontend.Hide) {
	for _, a := range m.Abstractions {
		all = append(all, a.Hides...)
	}
	return all
}

func hiddenCells(m *frontend.Model) (cells []int) {
	for _, h := range hides(m) {
		cells = append(cells, h.Cells...)
	}
	slices.Sort(cells)
	return cells
}

func (c *trial) domains(cells []int, o abstraction.DomainOptions) {
	how := fmt.Sprintf("%s, combined: %t", levels[o.Level], o.Combined)
	domains, err := abstraction.Domains(c.ctx, c.Model, cells, o)
	if err != nil {
		c.fail("domains fail", "%s: %v", how, err)
		return
	}
	for _, s := range c.States {
		var covered []int
		for _, d := range domains {
			if !slices.ContainsFunc(d.At, func(p abstraction.Place) bool { return s[c.Model.Agents[p.Agent].Cell] != p.Location }) {
				covered = append(covered, d.Cells...)
				c.within(how, s, d, o.Lower)
			}
		}
		if !o.Lower && slices.ContainsFunc(cells, func(cell int) bool { return !slices.Contains(covered, cell) }) {
			c.fail("no upper domain", "%s: those at %s cover the cells %v of %v", how, c.state(s), covered, cells)
		}
	}
	for _, d := range domains {
		c.saw("domains, lower: %-5t  empty: %t", o.Lower, len(d.Values) == 0)
	}
}

// within checks a domain against a reachable state at its location.
func (c *trial) within(how string, s verdict.State, d abstraction.Domain, lower bool) {
	row := make([]int, len(d.Cells))
	for i, cell := range d.Cells {
		row[i] = s[cell]
	}
	_, listed := slices.BinarySearchFunc(d.Values, row, slices.Compare)
	whole := d.Size.IsInt64() && d.Size.Int64() == int64(len(d.Values))
	switch {
	case lower && len(d.Values) > 0 && (!listed || len(d.Values) > 1):
		c.fail("lower domain is not certain", "%s: %s is reachable, against %v", how, c.state(s), d)
	case !lower && !listed && whole:
		c.fail("value outside the upper domain", "%s: %s is reachable, against %v", how, c.state(s), d)
	}
}
