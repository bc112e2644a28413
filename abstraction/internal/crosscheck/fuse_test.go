package crosscheck

import (
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// Beside other items a fuse leaves much inconclusive, which a wrong one could hide behind. So each
// is also applied alone.
func TestFusedLocations(t *testing.T) {
	const fused = "networks with a fuse"
	sheet := forNetworks(t, 60, func(c *trial) {
		all := c.Model.Abstractions
		fusing := slices.DeleteFunc(slices.Clone(all), func(a *frontend.Abstraction) bool { return len(a.Fuses) == 0 })
		if len(fusing) == 0 {
			return
		}
		c.saw(fused)
		level, format := abstraction.Level(c.seed%2), abstraction.Format(c.seed/2%2)
		for _, c.Model.Abstractions = range [][]*frontend.Abstraction{fusing, all} {
			for _, r := range c.abstract(levels[level], abstraction.Options{Use: c.Model.Abstractions, Level: level}) {
				c.saw("%s", outcome(r))
			}
			c.maySteps(level)
			c.written(level, abstraction.May, format)
			c.written(level, abstraction.Must, format)
		}
	})
	if *modelFile == "" && *cases == 0 && sheet.counts[fused] == 0 {
		t.Error("no network had a fuse")
	}
}

func fuses(m *frontend.Model) (all []*frontend.Fuse) {
	for _, a := range m.Abstractions {
		all = append(all, a.Fuses...)
	}
	return all
}

// located returns s with its locations numbered as in a model whose fuses may have been spelt. It
// goes by their names, and does not tell the parts, which α would forget.
func (c *trial) located(m *frontend.Model, s verdict.State) verdict.State {
	s = slices.Clone(s)
	for i, a := range c.Model.Agents {
		names := []string{a.Locations[s[a.Cell]].Name}
		for _, f := range fuses(c.Model) {
			if f.Agent == a && slices.Contains(f.Parts, s[a.Cell]) {
				names = append(names, f.Name)
			}
		}
		s[a.Cell] = slices.IndexFunc(m.Agents[i].Locations, func(l *frontend.Location) bool { return slices.Contains(names, l.Name) })
	}
	return s
}
