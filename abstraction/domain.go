package abstraction

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/abstraction/internal/maymust"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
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
	err = withDomains(ctx, m, plan, c, o.Level, func(models *maymust.Models) { domains = o.list(m, models.Domains, cells) })
	return domains, err
}

func (o DomainOptions) list(m *frontend.Model, local *domain.Local, cells []int) (domains []Domain) {
	add := func(at []Place, cells []int, size *big.Int, rows func() [][]int) {
		d := Domain{At: at, Cells: cells, Size: new(big.Int)}
		d.Widened = slices.ContainsFunc(local.Widened(), func(cell int) bool { return slices.Contains(cells, cell) })
		if !o.Lower || size.Cmp(big.NewInt(1)) == 0 {
			d.Size, d.Values = size, rows()
		}
		domains = append(domains, d)
	}
	if o.Combined {
		for _, t := range local.Tables(cells) {
			var at []Place
			for agent, location := range t.Locations {
				at = append(at, Place{agent, location})
			}
			add(at, cells, t.Size, func() [][]int { return t.Rows })
		}
		return domains
	}
	for _, a := range m.Agents {
		own := slices.DeleteFunc(slices.Clone(cells), func(cell int) bool { return m.Cells[cell].Agent != nil && m.Cells[cell].Agent != a })
		for l := 0; len(own) > 0 && l < len(a.Locations); l++ {
			add([]Place{{a.Index, l}}, own, local.Size(a, l, own), func() [][]int { return local.Rows(a, l, own) })
		}
	}
	return domains
}

// withDomains calls use with local domains that rest on no assumption, if it can without a search.
func withDomains(ctx context.Context, m *frontend.Model, plan *alpha.Plan, c machine.Config, level Level, use func(*maymust.Models)) error {
	// A range or a bound on a loop that is only assumed takes a search of the concrete model to
	// confirm. So the first try assumes no range, and is given up if a loop is still cut short.
	unconfirmed := false
	c.Timeless = true
	err := machine.Run(ctx, m, c.Unguessed(m), func(mc *machine.Machine) {
		if unconfirmed = len(mc.Program.LoopBounds()) > 0; !unconfirmed {
			models := maymust.New(mc, plan, level.internal())
			if mc.Assumes() {
				mc.Validate(models.Concretise(bdd.True))
			}
			use(models)
		}
	})
	if err != nil || !unconfirmed {
		return err
	}
	return machine.Run(ctx, m, c, func(mc *machine.Machine) {
		search.New(mc.Concrete()).Search(nil)
		use(maymust.New(mc, plan, level.internal()))
	})
}
