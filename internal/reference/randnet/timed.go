package randnet

// This file draws networks with clocks. They are tiny, since the oracle lists their regions.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/reference/oracle"
)

// MaxRegions bounds the regions that a timed network tells apart. Its properties may need more.
const MaxRegions = 1200

const (
	variableBounds feature = "bounds that are variables"
	clockValues    feature = "clocks set to more than 0"
	looseGuards    feature = "guards with || and !"
	closedBounds   feature = "no strict bounds"
	urgentChannels feature = "urgent channels"
)

// NewTimed is New for a network with one to three clocks. In a few, only properties read them.
func NewTimed(seed uint64) (Network, error) {
	random := rand.New(rand.NewPCG(seed, 8))
	for {
		features, race := drawTimedFeatures(random), random.IntN(10) == 0
		least := []int{2, 4, 4, 6, 6, 10, 16}[random.IntN(7)]
		for range 10 {
			g := &timer{generator: &generator{random: random, features: features, names: map[string]int{}}}
			g.declareTimed(race)
			m, err := Load(g.text.String())
			if err != nil {
				return Network{Text: g.text.String()}, err
			}
			if o, err := oracle.New(m, MaxRegions); err == nil && o.Graph.Count() >= least {
				return Network{Text: g.text.String(), Model: m}, nil
			}
		}
	}
}

func drawTimedFeatures(random *rand.Rand) (chosen []feature) {
	richness := []int{15, 30, 30, 55}[random.IntN(4)]
	draw := func(percent int, features ...feature) {
		chosen = append(chosen, filter(features, func(feature) bool { return random.IntN(100) < percent })...)
	}
	draw(richness+15, handshakes, broadcasts, variableBounds)
	draw(richness, arrays, functions, parameters, selects, clockValues, looseGuards, urgency, urgentChannels)
	draw(richness*2/3, committed, channelPriority, agentPriority, initially, meta)
	draw(25, closedBounds)
	draw(30, faults)
	draw(4, fairness)
	return chosen
}

// A timer writes one timed text.
type timer struct {
	*generator
	top     int      // the largest constant
	spare   int      // clocks that templates may still declare
	syncs   []string // the channels
	asked   view     // what properties may read
	hidable []string // items for an abstraction
}

func (g *timer) oneOf(choices ...string) string { return pick(g.generator, choices...) }

// A view is what the code in some place may use.
type view struct {
	clocks  []string
	numbers []string // to compare clocks with, and to set them to
	tests   []string // of data
	updates []string // of data
}

func (v view) and(w view) view {
	return view{slices.Concat(v.clocks, w.clocks), slices.Concat(v.numbers, w.numbers), slices.Concat(v.tests, w.tests), slices.Concat(v.updates, w.updates)}
}

func (g *timer) declareTimed(race bool) {
	g.top, g.spare = pick(g.generator, 1, 2, 2, 3, 3), pick(g.generator, 1, 2, 2, 2, 3, 3)
	if g.chance(25) {
		g.line("clock t;")
		g.asked.clocks = []string{"t", "t"}
		if g.spare--; g.spare == 0 && g.chance(30) {
			g.spare = 1
		}
	}
	if race {
		g.declareRace()
	} else {
		g.declareTimedAgents(g.declareTimedGlobals())
	}
	g.declareTimedAbstraction()
	g.declareTimedProperties()
}

func (g *timer) declareTimedAgents(global view) {
	names := []string{"P", "Q", "R"}[:pick(g.generator, 1, 2, 2, 2, 3)]
	if len(names) == 1 && g.syncs != nil {
		names = []string{"P", "Q"}
	}
	system := ""
	for i, name := range names {
		if i > 0 && g.uses(agentPriority, 70) {
			system += " <"
		} else if i > 0 {
			system += ","
		}
		system += " " + g.declareTimedTemplate(name, global, len(names) < 3 && g.chance(15))
	}
	if g.has(functions) {
		g.declareAskedFunctions(global)
	}
	g.line("system%s;", system)
	if g.has(initially) {
		g.line("initially (%s || %s);", g.oneOf(global.tests...), g.oneOf(global.tests...))
		if global.numbers != nil {
			g.line("initially (k >= 0) && (k <= %d);", g.top)
		}
	}
	if g.has(fairness) {
		g.line("fairness %s;", g.oneOf(global.tests...))
	}
}

func (g *timer) declareTimedAbstraction() {
	g.line("abstraction H {")
	items := shuffled(g.generator, g.hidable)
	for _, item := range items[:min(len(items), pick(g.generator, 1, 1, 2, 3))] {
		if local := strings.HasSuffix(item, ".f") || strings.HasSuffix(item, ".d"); local && g.chance(30) {
			item += " at l" + fmt.Sprint(g.between(0, 1))
		}
		g.line("  remove %s;", item)
	}
	g.line("}")
}
