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

func (g *timer) declareTimedGlobals() (global view) {
	global = g.declareData("", "n", "b", "k")
	if g.has(meta) {
		g.line("meta bool m;")
		global.updates = append(global.updates, "m = (!m)")
	}
	if g.has(arrays) && g.spare >= 2 {
		g.line("clock c[2];\nint[0,%d] i;", g.reach(1))
		g.spare -= 2
		g.hidable = append(g.hidable, "i", pick(g.generator, "c", "c[0]"))
		global = global.and(view{clocks: []string{"c[i]", "c[i]", "c[0]", "c[1]"}, updates: []string{"i = (i == 0)", g.count("i", 1)}})
	}
	for _, name := range []string{"x", "y", "z"} {
		if g.spare > 0 && g.chance(55) {
			g.line("clock %s;", name)
			g.spare--
			global.clocks, g.hidable = append(global.clocks, name), append(g.hidable, name)
		}
	}
	if g.has(functions) {
		g.line("void set(clock &w, int[0,3] to) { w = to; }")
		g.line("void renew(clock &w, bool due) { if (due) w = 0; }")
	}
	g.declareTimedChannels()
	g.asked = g.asked.and(global)
	return global
}

// declareData declares a counter, a flag and a bound, or some of them. Owner qualifies them in an abstraction.
func (g *timer) declareData(owner, counter, flag, bound string) (v view) {
	declare := func(name, text string, more view) {
		g.line("%s;", text)
		v, g.hidable = v.and(more), append(g.hidable, owner+name)
	}
	if owner == "" && g.chance(60) {
		declare(counter, "int[0,2] "+counter, view{
			tests:   spell(counter, "(# == 0)", "(# == 1)", "(# < 2)", "(# > 0)"),
			updates: append(spell(counter, "# = 0", "# = 1"), g.count(counter, 2), g.count(counter, 2)),
		})
	}
	if owner == "" && v.tests == nil || g.chance(30) {
		declare(flag, "bool "+flag, view{tests: spell(flag, "(#)", "(!#)"), updates: spell(flag, "# = true", "# = false", "# = (!#)")})
	}
	if g.has(variableBounds) && (owner == "" || g.chance(30)) {
		numbers := spell(bound, "#", "#", "#", fmt.Sprintf("(%d - #)", g.top), "(# / 2 + 1)")
		if g.has(faults) {
			numbers = append(numbers, spell(bound, "(# - 1)", "(2 / #)")...)
		}
		declare(bound, fmt.Sprintf("%s %s = %d", pick(g.generator, "int[0,3]", "int[0,3]", "int"), bound, g.between(1, g.top)), view{
			numbers: numbers,
			tests:   spell(bound, "(# > 1)"),
			updates: spell(bound, fmt.Sprint("# = ", g.between(0, g.top)), fmt.Sprintf("# = ((# + 1) %% %d)", g.top+1)),
		})
	}
	return v
}

// spell puts a name in place of each #.
func spell(name string, patterns ...string) (texts []string) {
	for _, pattern := range patterns {
		texts = append(texts, strings.ReplaceAll(pattern, "#", name))
	}
	return texts
}

// count writes an update that counts round from 0 to last, or else may overflow.
func (g *timer) count(name string, last int) string {
	if g.uses(faults, 50) {
		return name + "++"
	}
	return fmt.Sprintf("%s = ((%s + 1) %% %d)", name, name, last+1)
}

// reach gives the largest value of an index: the last of its array, or else one too many.
func (g *timer) reach(last int) int {
	if g.has(faults) {
		return last + 1
	}
	return last
}

func (g *timer) declareTimedChannels() {
	declare := func(wanted bool, kind, name string) {
		if wanted {
			g.line("%s %s;", kind, name)
			g.syncs = append(g.syncs, name)
		}
	}
	declare(g.has(handshakes), "chan", "h")
	declare(g.has(broadcasts), "broadcast chan", "all")
	declare(g.has(urgentChannels), pick(g.generator, "urgent chan", "urgent broadcast chan"), "now")
	if g.has(channelPriority) && g.syncs != nil {
		g.line("chan priority %s;", strings.Join(shuffled(g.generator, append([]string{"default"}, g.syncs...)), " < "))
	}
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
	g.line("system%s;", system)
	if g.has(initially) {
		g.line("initially (%s || %s);", pick(g.generator, global.tests...), pick(g.generator, global.tests...))
		if global.numbers != nil {
			g.line("initially (k >= 0) && (k <= %d);", g.top)
		}
	}
	if g.has(fairness) {
		g.line("fairness %s;", pick(g.generator, global.tests...))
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
