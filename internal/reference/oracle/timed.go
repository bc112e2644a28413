package oracle

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// An atlas keeps the oracles of a model's regions. Each question gets the coarsest grid that is exact
// for it, since a clock that only another question reads would multiply the regions.
type atlas struct {
	model  *frontend.Model // with no fairness, which bears on no timed question that is answered
	limit  int
	charts map[string]chart // by grid
}

type chart struct {
	oracle *Oracle
	err    error
}

func newAtlas(m *frontend.Model, limit int) *atlas {
	unfair := *m
	unfair.Fairness, unfair.WeaklyFair = nil, nil
	return &atlas{model: &unfair, limit: limit, charts: map[string]chart{}}
}

func (a *atlas) on(g grid) (*Oracle, error) {
	key := fmt.Sprint(g)
	c, ok := a.charts[key]
	if !ok {
		c.oracle, c.err = exploreRegions(a.model, g, a.limit)
		a.charts[key] = c
	}
	return c.oracle, c.err
}

// coarsest gives the regions that the model itself tells apart.
func (a *atlas) coarsest() (*Oracle, error) {
	return a.on(grid{slices.Repeat(ceilings{-1}, len(a.model.Clocks)), -1})
}

// exactFor gives regions in each of which the atoms of a property have one value, and which show
// the extremes of its clocks.
func (a *atlas) exactFor(p *frontend.Property) (*Oracle, error) {
	o, err := a.coarsest()
	for err == nil {
		needed := slices.Clone(o.ceilings)
		for _, e := range tree.Atoms(p) {
			for clock, number := range o.read(e).needs {
				needed.raise(clock, number)
			}
		}
		if p.Extremum != nil && slices.Equal(needed, o.ceilings) {
			err = a.raiseForExtremes(o, p.Extremum, needed)
		}
		if err != nil || slices.Equal(needed, o.ceilings) {
			break
		}
		o, err = a.on(grid{needed, -1})
	}
	return o, err
}

// answering gives the oracle for a property: o itself, or one of regions if the question is timed.
func (o *Oracle) answering(p *frontend.Property) (*Oracle, error) {
	if !o.timed(p) {
		return o, nil
	}
	return o.atlas.exactFor(p)
}

func (o *Oracle) timed(p *frontend.Property) bool { return o.Model.Timed || p.Timed }

// supportsTime tells whether a property of a model can be asked with time.
func supportsTime(m *frontend.Model, p *frontend.Property) bool {
	switch settled, _ := reaching(p); {
	case p.Extremum != nil:
		return !slices.ContainsFunc(tree.Atoms(p), readsDeadlock)
	case len(m.Fairness) > 0:
		return false
	case len(m.WeaklyFair) > 0:
		return settled != ""
	}
	return isCTL(p.Formula)
}

// isCTL tells whether f is a state formula of CTL with no X.
func isCTL(f *frontend.Formula) bool {
	switch f.Op {
	case frontend.Atom, frontend.Not, frontend.And, frontend.Or, frontend.Imply:
	case frontend.All, frontend.Exists:
		for f = f.Args[0]; f.Op == frontend.Not; {
			f = f.Args[0]
		}
		if !slices.Contains([]frontend.Connective{frontend.Finally, frontend.Globally, frontend.Until, frontend.Release, frontend.WeakUntil}, f.Op) {
			return false
		}
	default:
		return false
	}
	return !slices.ContainsFunc(f.Args, func(arg *frontend.Formula) bool { return !isCTL(arg) })
}
