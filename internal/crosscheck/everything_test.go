package crosscheck

import (
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/stress"
	"github.com/symabs/symabs/symbolic"
)

// everything makes each kind of comparison once, with options that turn with the seed.
func everything(c *trial) {
	turn := int(c.seed)
	next := func(n int) (choice int) {
		choice, turn = turn%n, turn/n
		return choice
	}
	level, side := abstraction.Level(next(2)), []abstraction.Side{abstraction.Both, abstraction.May, abstraction.Both, abstraction.Must, abstraction.Both}[next(5)]
	engine, name := symbolic.Options{}, "native"
	if next(7) == 0 {
		engine.Backend, name = bdd.Rudd, "rudd"
	}
	c.saw("networks on %s", name)
	for _, r := range c.collect(name, c.Model.Properties, symbolic.Check(c.ctx, c.Model, c.Model.Properties, engine)) {
		c.exact(name+", "+r.Property.Name, r)
	}
	if len(c.Model.Abstractions) > 0 {
		c.saw("networks with an abstraction")
		for _, r := range c.abstract(levels[level]+", "+sides[side], abstraction.Options{Engine: engine, Use: c.Model.Abstractions, Level: level, Side: side}) {
			c.saw("%-4s  %s", sides[side], outcome(r))
		}
		c.domains(hiddenCells(c.Model), abstraction.DomainOptions{Engine: engine, Level: level})
		c.maySteps(level)
	}
	if next(3) == 0 {
		c.auto()
	}
}

func TestEverything(t *testing.T) { forNetworks(t, 60, everything) }

func stressed(t *testing.T, switches ...*bool) {
	for _, s := range switches {
		*s = true
		defer func() { *s = false }()
	}
	forNetworks(t, 30, everything)
}

func TestWithACollectionAtEverySafePoint(t *testing.T) { stressed(t, &stress.CollectAlways) }

func TestFallbacksOnDiagrams(t *testing.T) { stressed(t, &stress.Frugal, &stress.NoScouts) }

// In these networks, all the pairs of a pending link come to equal their abstraction, though the
// last ones alone still read a hidden cell.
func TestPendingLinksKeepNothingHidden(t *testing.T) {
	stress.Frugal = true
	defer func() { stress.Frugal = false }()
	for _, seed := range []uint64{404248, 405815, 406526} {
		runSeed(t, seed, everything, &tally{counts: map[string]int{}})
	}
}

func TestFallbacksWithScouts(t *testing.T) { stressed(t, &stress.Frugal) }
