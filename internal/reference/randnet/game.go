package randnet

// This file draws tiny networks whose agents see only a part of the state, and act on guesses.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/reference/explicit"
)

// maxGameStates is about as many as the oracle can list strategies for.
const maxGameStates = 70

const (
	cycles     feature = "edges that lead back"
	determined feature = "a variable that another determines"
	spent      feature = "a variable that is observed after its last use"
)

// A sight is an item of `observe`, with the guards that it allows a choosing edge.
type sight struct {
	item   string
	guards []string
}

// In guards and updates # is the number of the agent, and $ is the value of a select.
var (
	sights = []sight{
		{"g", []string{"g == 0", "g != 1", "g > 0", "g != $", "g == x"}},
		{"secret", []string{"secret", "!secret"}},
		{"flag[#]", []string{"flag[#]", "!flag[#]"}},
		{"flag", []string{"flag[0]", "!flag[N - 1]", "forall (i : id_t) !flag[i]"}},
		{"each (d : int[1,N]) flag[(# + d / 2 + 1) % N]", []string{"!flag[(# + 1) % N]"}},
		{"note", nil}, // no guard reads it, so it seems to have no influence
		{"twin", nil},
		{"Q", nil}, {"Q.x", nil}, {"P(0)", nil}, {"P(0).x", nil},
	}
	ownGuards = []string{"x == 0", "x != 1", "x > 0", "$ != x", "$ > 0"}

	guesses = []string{"x = $ % 2 == secret", "x = $ % 2 == secret", "x = secret", "x = !secret", "g = $ % 2 != secret", "x = $ % 3 == g"}
	deeds   = []string{
		"x = $ % 3", "x = 0", "x = g", "g = x", "g = $ % 3", "g = 1", "g = 2", "g = 0", "secret = $ > 0", "secret = !secret", "secret = x > 0",
		"flag[#] = true", "flag[#] = !flag[#]", "flag[#] = secret", "note = secret", "note = x > 0", "note = $ > 0",
	}
	syncs = []string{"c!", "c!", "c?", "c?", "to[#]?", "to[$ % N]!", "to[secret % N]!", "all!", "all?", "all?"}
)

// A cast is the agents of a game.
type cast struct {
	all    []string
	honest []string // those whose choosing edges read only what they observe
	tests  []string // atoms
	wager  wager    // the zero wager if there is none
}

// NewGame is New for a network with `observe`, and with properties about knowledge and strategies.
func NewGame(seed uint64) (Network, error) {
	random := rand.New(rand.NewPCG(seed, 4))
	g := &generator{random: random}
	for _, f := range []feature{cycles, cycles, determined, committed, invariants, channelPriority, agentPriority} {
		if g.chance(map[bool]int{true: 40, false: 12}[f == cycles]) {
			g.features = append(g.features, f)
		}
	}
	if g.chance(25) {
		g.features = append(g.features, spent)
	}
	if g.chance(5) {
		g.features = append(g.features, faults)
	}
	for {
		g := &generator{random: random, features: g.features, names: map[string]int{}}
		c := g.declareGame()
		m, err := Load(g.text.String())
		if err != nil {
			return Network{Text: g.text.String()}, err
		}
		if graph, err := explicit.New(m).Explore(maxGameStates); err == nil && graph.Len() >= 6 {
			g.declareGameAbstraction()
			g.declareGameProperties(c)
			n := Network{Text: g.text.String()}
			n.Model, err = Load(n.Text)
			return n, err
		}
	}
}

func (g *generator) declareGame() *cast {
	players := []string{"P(0)", "P(1)", "P(2)"}[:pick(g, 1, 1, 1, 2, 2, 3)]
	g.line("const int N = %d;", len(players))
	g.line("typedef int[0,N-1] id_t;")
	g.line("int[0,2] g;")
	g.line("int[0,3] twin;")
	g.line("bool secret, note, flag[id_t];")
	g.line("%schan c, to[id_t];", pick(g, "", "", "", "", "urgent "))
	g.line("broadcast chan all;")
	if g.has(channelPriority) {
		g.line("chan priority %s;", pick(g, "default < c", "c < default", "default < all", "all < default"))
	}
	c := &cast{tests: []string{"secret", "g == 0", "g == 1", "flag[0]"}}
	observe := []string{g.declarePlayer(c, "P(const id_t id)", "id", players), g.declarePlayer(c, "Q()", "0", []string{"Q"})}
	system := "P, Q"
	if g.has(agentPriority) {
		system = pick(g, "P < Q", "Q < P")
	}
	initially := pick(g, "secret || !secret", "secret || !secret", "g < 2 && (secret || !secret)", "secret == (g == 1)", "", "")
	if initially == "" && g.chance(70) {
		// One initial state, so that the secret comes of a move.
		g.line("process Dealer() { state l0, l1;%s init l0; trans l0 -> l1 { select s : int[0,1]; assign secret = s; }; }", pick(g, " commit l0;", " commit l0;", ""))
		system = "Dealer, " + system
	}
	g.line("system %s;", system)
	if initially != "" {
		g.line("initially %s;", initially)
	}
	g.text.WriteString(strings.Join(observe, ""))
	g.declareGameFairness(c)
	return c
}

// declarePlayer writes a template and adds its agents to the cast. It gives the line that says what they observe.
func (g *generator) declarePlayer(c *cast, head, number string, agents []string) (observe string) {
	name, _, _ := strings.Cut(head, "(")
	var items, anyGuards []string
	guards := ownGuards
	for _, s := range sights {
		if anyGuards = append(anyGuards, s.guards...); g.chance(18) && !strings.HasPrefix(s.item, name) {
			items, guards = append(items, s.item), slices.Concat(guards, s.guards)
		}
	}
	if c.all = append(c.all, agents...); name == "Q" && g.chance(25) {
		guards = anyGuards
	} else {
		c.honest = append(c.honest, agents...)
	}
	for _, a := range agents[:pick(g, 1, 1, len(agents))] {
		c.tests = append(c.tests, a+".l0", a+".l1", a+".l2", a+".x == 0", a+".x == 1")
	}

	var edges []string
	sources := []int{0, 1, 0, 1, 2}[:g.between(2, pick(g, 3, 5))]
	if name == "P" && g.chance(70) {
		// Chance alone seldom makes a goal turn on what an agent does not see.
		from := pick(g, 0, 0, 1)
		edges = append(edges, fmt.Sprintf("    l%d -> l%d { select s : int[0,1]; assign x = s == secret; }", from, from+1))
		c.wager = wager{pick(g, agents...), from}
		sources = slices.Delete(sources, from, from+1)
	}
	if g.has(spent) {
		if !slices.Contains(items, "note") {
			items = append(items, "note")
		}
		if name == "Q" {
			edges = append(edges, "    l0 -> l1 { assign note = secret; }", "    l1 -> l2 { assign "+pick(g, "x", "flag[0]")+" = note; }")
			sources = sources[2:]
		}
	}
	for _, from := range sources {
		edges = append(edges, g.gameEdge(from, guards, anyGuards))
	}
	invariant, commit := "", ""
	if g.uses(invariants, 60) {
		invariant = pick(g, " { g != 1 }", " { !secret }", " { x == 0 }")
	}
	if g.uses(committed, 60) {
		commit = " commit l1;"
	}
	own := strings.NewReplacer("#", number, "$", "s")
	g.line("process %s {\n  int[0,2] x;\n  state l0, l1%s, l2;%s init l0;", head, invariant, commit)
	g.line("  trans\n%s;\n}", own.Replace(strings.Join(edges, ",\n")))
	if items == nil {
		return ""
	}
	return fmt.Sprintf("observe %s: %s;\n", name, own.Replace(commas(items)))
}

// gameEdge writes an edge that leaves a location. One that receives is no choice, and may have any guard.
func (g *generator) gameEdge(from int, guards, anyGuards []string) string {
	to := min(2, from+pick(g, 1, 1, 1, 2))
	if g.uses(cycles, 40) || from == 2 && g.has(cycles) {
		to = pick(g, 0, from, g.between(0, 2))
	} else if from == 2 {
		from = 1
	}
	var guard, sync string
	if g.chance(30) {
		sync = pick(g, syncs...)
	}
	if strings.HasSuffix(sync, "?") {
		guards = slices.Concat(guards, anyGuards)
	}
	if g.chance(30) {
		guard = pick(g, guards...)
	}
	updates := repeat(pick(g, 0, 1, 1, 1, 2), func() string { return pick(g, pick(g, guesses, deeds)...) })
	if g.careless() {
		guard, updates = pick(g, guard, "2 / x > 0"), append(updates, pick(g, "x++", "x = x"))
	}
	for i, update := range updates {
		if g.has(determined) && strings.HasPrefix(update, "g =") {
			updates[i] = pick(g, "g = 0, twin = 0", "g = 1, twin = 3", "g = 2, twin = 1")
		}
	}
	var selects, labels string
	if strings.Contains(guard+sync+commas(updates), "$") || g.chance(5) {
		selects = fmt.Sprintf("s : int[0,%d]", pick(g, 1, 1, 1, 1, 2, 2, 4))
	}
	for _, label := range [][2]string{{"select", selects}, {"guard", guard}, {"sync", sync}, {"assign", commas(updates)}} {
		if label[1] != "" {
			labels += label[0] + " " + label[1] + "; "
		}
	}
	return fmt.Sprintf("    l%d -> l%d { %s}", from, to, labels)
}

func (g *generator) declareGameFairness(c *cast) {
	if g.uses(cycles, 55) || g.chance(10) {
		for _, who := range shuffled(g, []string{pick(g, "P", "P(0)"), "Q"})[:g.between(1, 2)] {
			g.line("fairness weak %s;", who)
		}
	}
	if g.chance(15) {
		g.line("fairness %s;", g.fact(c))
	}
	if g.chance(8) {
		g.line("fairness each (i : id_t) %s;", pick(g, "P(i).l2", "!P(i).l1", "P(i).x == 0", "!flag[i]"))
	}
}

// declareGameAbstraction may write a block, which hides cells whether they are observed or not.
func (g *generator) declareGameAbstraction() {
	items := []string{
		pick(g, "remove g", "merge g into bool some = g > 0"), "remove secret", "remove note", "remove twin", pick(g, "remove flag", "remove flag[0]"),
	}
	for _, owner := range []string{pick(g, "P", "P(0)"), "Q"} {
		item := pick(g, "remove @.x", "remove @.x at l1", "remove @.x at l0, l2", "merge @.x into bool one = x == 1", "fuse @.l0, @.l2 into u")
		if !g.has(committed) && g.chance(15) {
			item = pick(g, "fuse @.l0, @.l1 into u", "fuse @.l1, @.l2 into u")
		}
		items = append(items, strings.ReplaceAll(item, "@", owner), "")
	}
	items = filter(shuffled(g, items)[:g.between(1, 3)], func(item string) bool { return item != "" })
	if len(items) > 0 {
		g.line("abstraction H {\n  %s;\n}", strings.Join(items, ";\n  "))
	}
}
