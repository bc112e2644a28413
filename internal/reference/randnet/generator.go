package randnet

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A feature is a part of the language that a network may or may not use.
type feature string

const (
	arrays          feature = "arrays"
	structs         feature = "structs"
	scalarSets      feature = "scalar sets"
	meta            feature = "meta"
	plainInts       feature = "plain int"
	negatives       feature = "negative ranges"
	allOperators    feature = "all operators"
	nestedEffects   feature = "effects inside expressions"
	functions       feature = "functions"
	parameters      feature = "template parameters"
	selects         feature = "select"
	quantifiers     feature = "forall, exists, sum"
	handshakes      feature = "handshakes"
	broadcasts      feature = "broadcasts"
	channelArrays   feature = "channel arrays"
	urgency         feature = "urgency"
	committed       feature = "committed locations"
	invariants      feature = "invariants"
	channelPriority feature = "channel priorities"
	agentPriority   feature = "process priorities"
	initially       feature = "initially"
	fairness        feature = "fairness"
	riskyLoops      feature = "loops that may not end"
	faultyMerges    feature = "merges that may fault"
	longSums        feature = "long sums"
	faults          feature = "unchecked ranges"
	rareForms       feature = "rare forms"
	branchpoints    feature = "branchpoints"
)

func drawFeatures(random *rand.Rand) (chosen []feature) {
	richness := []int{10, 25, 25, 40, 70}[random.IntN(5)]
	draw := func(percent int, features ...feature) {
		for _, f := range features {
			if random.IntN(100) < percent {
				chosen = append(chosen, f)
			}
		}
	}
	draw(richness+20, handshakes, broadcasts, selects, arrays, functions, parameters)
	draw(richness, structs, plainInts, negatives, allOperators, nestedEffects, quantifiers, channelArrays, urgency, rareForms)
	draw(richness*2/3, scalarSets, meta, committed, invariants, channelPriority, agentPriority, initially, branchpoints)
	draw(25, fairness, faultyMerges)
	draw(12, riskyLoops, longSums)
	draw(33, faults)
	return chosen
}

// A generator writes one text.
type generator struct {
	random   *rand.Rand
	features []feature
	text     strings.Builder
	names    map[string]int

	id        *typ   // the index type id_t
	types     []*typ // those that variables share, so that they can be copied and passed
	channels  []channel
	alarm     string // see declareAlarm
	templates []*template
}

// write gives the text of a network, and a function that gives it with abstractions and properties.
// Most networks are dropped for their size, and need neither.
func write(random *rand.Rand, features []feature) (system string, whole func() string) {
	g := &generator{random: random, features: features, names: map[string]int{}}
	g.declareTypes()
	global := g.declareGlobals()
	g.declareChannels()
	if g.has(riskyLoops) {
		global.funcs = append(global.funcs, g.declareRiskyLoop(global))
	}
	for agents := pick(g, 1, 2, 2, 2, 3, 3, 3, 3, 4); agents > 0; {
		agents -= len(g.declareTemplate(global, agents).agents)
	}
	g.declareSystem()
	query := g.queryScope(global)
	g.declareConstraints(query)
	return g.text.String(), func() string {
		query := query.with(g.declareAbstractions(global)...)
		g.declareProperties(query)
		g.declareFuses(query)
		return g.text.String()
	}
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

// fresh gives a name that the text does not have yet.
func (g *generator) fresh(prefix string) string {
	g.names[prefix]++
	return prefix + strconv.Itoa(g.names[prefix])
}

func (g *generator) has(f feature) bool               { return slices.Contains(g.features, f) }
func (g *generator) chance(percent int) bool          { return g.random.IntN(100) < percent }
func (g *generator) uses(f feature, percent int) bool { return g.has(f) && g.chance(percent) }
func (g *generator) between(lo, hi int) int           { return lo + g.random.IntN(hi-lo+1) }

// careless tells whether to leave out a check that would have kept an operation from faulting.
func (g *generator) careless() bool { return g.uses(faults, 25) }

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

func shuffled[T any](g *generator, items []T) []T {
	items = slices.Clone(items)
	g.random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

func repeat[T any](n int, draw func() T) (items []T) {
	for range n {
		items = append(items, draw())
	}
	return items
}

func commas(items []string) string { return strings.Join(items, ", ") }
