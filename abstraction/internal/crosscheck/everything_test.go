package crosscheck

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/symbolic"
)

// everything compares concrete and abstract verdicts, and makes one of the other kinds of comparison,
// with options that are drawn from the seed.
func everything(c *trial) {
	random := rand.New(rand.NewPCG(c.seed, 1))
	level := abstraction.Level(random.IntN(2))
	side := []abstraction.Side{abstraction.Both, abstraction.May, abstraction.Both, abstraction.Must, abstraction.Both}[random.IntN(5)]
	name := c.drawEngine(random)
	defer c.countShortcuts()
	for _, r := range c.collect(name, c.Model.Properties, symbolic.Check(c.ctx, c.Model, c.Model.Properties, c.engine)) {
		c.exact(name+", "+r.Property.Name, r)
	}
	if len(c.Model.Abstractions) > 0 {
		c.saw("networks with an abstraction")
		for _, r := range c.abstract(levels[level]+", "+sides[side], abstraction.Options{Use: c.Model.Abstractions, Level: level, Side: side}) {
			c.saw("%-4s  %s", sides[side], outcome(r))
		}
	}
	switch random.IntN(4) {
	case 0:
		c.auto()
	case 1:
		c.written(level, []abstraction.Side{abstraction.May, abstraction.Must}[random.IntN(2)], abstraction.Format(random.IntN(2)))
	case 2:
		c.reading()
		c.domains(hiddenCells(c.Model), abstraction.DomainOptions{Engine: c.engine, Level: level})
	default:
		c.maySteps(level)
	}
}

// drawEngine picks the switches, the back end and the search, and names the last two.
func (c *trial) drawEngine(random *rand.Rand) string {
	name := "native"
	if c.engine.Tuning = drawSwitches(random); random.IntN(10) == 0 {
		c.engine.Backend, name = bdd.Rudd, "rudd"
	}
	if random.IntN(5) == 0 {
		c.engine.Search, name = symbolic.Explicit, name+", explicit"
	}
	c.saw("networks on %s", name)
	return name
}

// drawSwitches leaves a quarter of the runs as the product has them. The others lack each shortcut
// one time in eight, and half of those have budgets so small that every fallback is taken.
func drawSwitches(random *rand.Rand) *tuning.Switches {
	t := &tuning.Switches{}
	if random.IntN(4) == 0 {
		return t
	}
	t.Frugal, t.CollectAlways = random.IntN(2) == 0, random.IntN(40) == 0
	for s := range tuning.Shortcuts {
		t.Off[s] = random.IntN(8) == 0
	}
	// Each of these wins most races that it is in.
	t.Off[tuning.ListStates], t.Off[tuning.SaturateValues] = random.IntN(3) > 0, random.IntN(2) == 0
	t.Off[tuning.Refine], t.Off[tuning.RaceConcrete] = random.IntN(2) == 0, random.IntN(2) == 0
	// An endless loop that is not spotted is unrolled far, which takes as long as thirty networks.
	t.Off[tuning.SpotEndlessLoop] = t.Off[tuning.SpotEndlessLoop] && random.IntN(8) == 0
	// Without either, an endless loop runs into the limit on unrolling, and the model is refused.
	t.Off[tuning.ExcuseOverrun] = t.Off[tuning.ExcuseOverrun] && !t.Off[tuning.SpotEndlessLoop]
	return t
}

const (
	shortcutTaken = "shortcut taken in a network: "
	shortcutOff   = "shortcut off in a network: "
)

func (c *trial) countShortcuts() {
	for s := range tuning.Shortcuts {
		if c.engine.Tuning.Taken(s) > 0 {
			c.saw("%s%v", shortcutTaken, s)
		} else if !c.engine.Tuning.On(s) {
			c.saw("%s%v", shortcutOff, s)
		}
	}
}

func TestEverything(t *testing.T) {
	const quick = 500
	var shortcuts []tuning.Shortcut
	for s := range tuning.Shortcuts {
		if !slices.Contains(slices.Concat(reductions, gameShortcuts, timeShortcuts), s) {
			shortcuts = append(shortcuts, s)
		}
	}
	demand(t, forNetworks(t, quick, everything), quick, shortcuts)
}

// demand fails unless each of some shortcuts was seen taken and off. One that no network takes is not
// tested, however many pass.
func demand(t *testing.T, sheet *tally, quick int, shortcuts []tuning.Shortcut) {
	if *modelFile != "" || *cases > 0 && *cases < quick {
		return
	}
	for _, s := range shortcuts {
		for _, what := range []string{shortcutTaken, shortcutOff} {
			if sheet.counts[what+s.String()] == 0 {
				t.Errorf("never seen: %s%v", what, s)
			}
		}
	}
}

// In these networks, all the pairs of a pending link come to equal their abstraction, though the
// last ones alone still read a hidden cell.
func TestPendingLinksKeepNothingHidden(t *testing.T) {
	files, _ := filepath.Glob("testdata/pending_*.mas")
	if len(files) == 0 {
		t.Fatal("no networks")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		c, err := try(t.Context(), randnet.Network{Text: string(text)}, 0, func(c *trial) {
			c.engine.Tuning = &tuning.Switches{Frugal: true}
			c.abstractions()
			c.auto()
			for level := range levels {
				c.maySteps(abstraction.Level(level))
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		for kind, details := range c.failures {
			t.Errorf("%s: %s: %s", file, kind, details)
		}
	}
}
