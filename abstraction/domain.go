package abstraction

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/abstraction/internal/hide"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/symbolic"
)

// DomainOptions tell which local domains to compute.
type DomainOptions struct {
	Engine symbolic.Options
	Level  Level
	// Lower asks for the value that is certain: the upper domain if that has one row, else none.
	Lower bool
	// Combined asks for a domain for each location of the combined graph that may be reached.
	Combined bool
}

// A Domain holds the values that some cells can have together at a location.
type Domain struct {
	At     []Place // of one agent or, if Combined, of every agent
	Cells  []int
	Values [][]int  // ascending; some 100,000 of them if there are more
	Size   *big.Int // the number of rows in all

	// Widened is set if the least fixpoint was too costly, so that an upper domain may have more
	// rows than that, and a lower one may be empty where that has a row.
	Widened bool
}

// A Place is a location of an agent, both by their indices.
type Place struct{ Agent, Location int }

// Domains returns the local domains of some of the model's cells. Each agent that has any of them,
// or every agent if one is global, has a domain at each location, over its own and the globals.
func Domains(ctx context.Context, m *frontend.Model, cells []int, o DomainOptions) (domains []Domain, err error) {
	cells = slices.Compact(slices.Sorted(slices.Values(cells)))
	removal := &frontend.Abstraction{}
	for _, cell := range cells {
		if cell < 0 || cell >= len(m.Cells) || m.Cells[cell].Var == nil {
			return nil, fmt.Errorf("cell %d is no variable of the model", cell)
		}
		removal.Hides = append(removal.Hides, &frontend.Hide{Agent: m.Cells[cell].Agent, Cells: []int{cell}})
	}
	if o.Combined {
		o.Level = System
	}
	plan, c, err := Options{Engine: o.Engine, Use: []*frontend.Abstraction{removal}, Level: o.Level}.prepare(ctx, m, nil)
	if err != nil {
		return nil, err
	}
	err = withDomains(ctx, m, plan, c, func(h *hide.Hider) {
		if t := (tabulator{h, o}); o.Combined {
			domains = t.combined(cells)
		} else {
			domains = t.local(cells)
		}
	})
	return domains, err
}

// withDomains calls use with local domains that rest on no assumption, if it can without a search.
func withDomains(ctx context.Context, m *frontend.Model, plan *hide.Plan, c machine.Config, use func(*hide.Hider)) error {
	// A range or a bound on a loop that is only assumed takes a search of the concrete model to
	// confirm. So the first try assumes no range, and is given up if a loop is still cut short.
	proved := c
	proved.Proved = map[int]bool{}
	for cell := range m.Cells {
		proved.Proved[cell] = true
	}
	unconfirmed := false
	err := machine.Run(ctx, m, proved, func(mc *machine.Machine) {
		if unconfirmed = len(mc.LoopBounds()) > 0; !unconfirmed {
			h := hide.New(mc, plan)
			if mc.Assumes() {
				mc.Validate(h.Concretise(bdd.True))
			}
			use(h)
		}
	})
	if err != nil || !unconfirmed {
		return err
	}
	return machine.Run(ctx, m, c, func(mc *machine.Machine) {
		mc.Concrete().Reachable()
		use(hide.New(mc, plan))
	})
}

type tabulator struct {
	*hide.Hider
	DomainOptions
}

func (t tabulator) local(cells []int) (domains []Domain) {
	for _, a := range t.Model.Agents {
		own := slices.DeleteFunc(slices.Clone(cells), func(cell int) bool {
			return t.Model.Cells[cell].Agent != nil && t.Model.Cells[cell].Agent != a
		})
		for location := 0; len(own) > 0 && location < len(a.Locations); location++ {
			domains = append(domains, t.table([]Place{{a.Index, location}}, own, t.Upper(a.Index, location, own)))
		}
	}
	return domains
}

func (t tabulator) combined(cells []int) (domains []Domain) {
	var locations []int
	for _, a := range t.Model.Agents {
		locations = append(locations, a.Cell)
	}
	all := t.Hider.Combined()
	places := t.Project(all, slices.Sorted(slices.Values(locations)))
	if n := t.Count(places, t.Levels(locations, blast.Before)); n.Cmp(big.NewInt(limits.DomainRows)) > 0 {
		t.Stop(fmt.Errorf("the combined graph has %v locations, past the limit of %d that are listed", n, limits.DomainRows))
	}
	for _, row := range t.rows(places, locations) {
		var at []Place
		here := all
		for agent, location := range row {
			at, here = append(at, Place{agent, location}), t.And(here, t.Is(locations[agent], location, blast.Before))
		}
		domains = append(domains, t.table(at, cells, t.Project(here, cells)))
	}
	return domains
}

func (t tabulator) table(at []Place, cells []int, set bdd.Node) Domain {
	d := Domain{At: at, Cells: cells, Size: t.Count(set, t.Levels(cells, blast.Before))}
	d.Widened = slices.ContainsFunc(t.Widened(), func(cell int) bool { return slices.Contains(cells, cell) })
	if t.Lower && d.Size.Cmp(big.NewInt(1)) != 0 {
		d.Size = new(big.Int)
		return d
	}
	d.Values = t.rows(set, cells)
	return d
}

func (t tabulator) rows(set bdd.Node, cells []int) (rows [][]int) {
	t.List(set, cells, func(state []int, _ blast.Point) bool {
		row := make([]int, len(cells))
		for i, cell := range cells {
			row[i] = state[cell]
		}
		rows = append(rows, row)
		return len(rows) < limits.DomainRows
	})
	slices.SortFunc(rows, slices.Compare)
	return rows
}
