package randnet

// This file draws networks with the habits of protocols, which the others seldom have: interchangeable
// agents or nearly so, buffers with flags, variables that move together, and counters that race.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/reference/explicit"
)

// In a poll each member hears a broadcast by either of two edges.
const polls feature = "polls"

// A habit is some edges' guards and updates, each as "guard | update". In them # is the number of a member.
type habit []string

var habits = []habit{
	{"g == 0 | g = 1", "g > 0 | g--", " | g = (g + 1) % 3", "g != 2 | "},
	{"n < 4 | n++", "n > 0 | n--", "n != 2 && n < 4 | n++", "n <= 2 | n += 2", "n < 4 && n != 1 | n++", " | n++", "n == 2 | "},
	{"!full | buf = $, full = true", "full && buf == 1 | full = false", "full | g = buf, full = false", "full && buf != 0 | ", " | full = true", "g == 2 | buf = g"},
	{"!has[#] | box[#] = $, has[#] = true", "has[#] && box[#] != 0 | has[#] = false", "has[#] | g = box[#], has[#] = false", "box[#] == 2 | ", " | has[#] = !has[#]"},
	{" | g = 1, twin = 3", " | g = 2, twin = 1", "twin == 3 | g = 0, twin = 0", "twin == 1 | ", " | g = $, twin = 0", " | twin = (g + 1) % 3 * 3 % 5, g = (g + 1) % 3"},
	{"a < 6 && a - b < 2 | a++", "a < 6 && a != b + 1 | a++", "b < a | b++", "a == b | ", "a <= b | a = $, b = g", "a > b | a = b"},
	{" | f1 = $ > 0, f2 = $ < 2", "f1 && f2 | f1 = false, f2 = g > 0", "!(f1 && f2) | ", "f1 && f2 | f1 = false"},
	{"forall (i : id_t) !has[i] | has[#] = true", "(sum (i : id_t) has[i]) < 2 | has[#] = true", " | has[#] = false",
		"exists (i : id_t) i != # && has[i] | ", "(sum (i : id_t) box[i]) < 3 | box[#] = $", " | clear()"},
}

var (
	ownHabit = habit{" | x = $", "x == 1 | ", "x > 0 | x--", " | g = x", "x == g | ", "x != 0 | buf = x, x = 0", " | "}
	// A quirk sets some member apart.
	quirks = habit{"# == 0 | ", "# != 1 | ", " | g = # % 3", "!has[(# + 1) % N] | ", "!has[0] | ", "(sum (i : id_t) i * has[i]) < 2 | ", "forall (i : id_t) i >= # || !has[i] | "}
)

// NewProtocol is New for a network of members and a server. It has no abstractions.
func NewProtocol(seed uint64) (Network, error) {
	random := rand.New(rand.NewPCG(seed, 2))
	for {
		g := &generator{random: random, names: map[string]int{}}
		if g.chance(15) {
			g.features = []feature{polls}
		}
		g.declareProtocol()
		m, err := Load(g.text.String())
		if err != nil {
			return Network{Text: g.text.String()}, err
		}
		if graph, err := explicit.New(m).Explore(2 * MaxStates); err == nil && graph.Len() >= 10 {
			return Network{Text: g.text.String(), Model: m}, nil
		}
	}
}

func (g *generator) declareProtocol() {
	g.line("const int N = %d;", pick(g, 2, 3, 3, 3, 4, 4, 5))
	g.line("typedef int[0,N-1] id_t;")
	g.line("int[0,2] g, buf, box[id_t];")
	g.line("int[0,4] n, twin;")
	g.line("%s a, b;", pick(g, "int[0,6]", "int[0,6]", "int"))
	g.line("bool full, has[id_t], f1, f2;")
	g.line("%schan c, to[id_t];", pick(g, "", "", "", "urgent "))
	g.line("broadcast chan all, poll;")
	g.line("void clear() { for (i : id_t) has[i] = false; }")
	var shared habit
	for _, h := range shuffled(g, habits)[:g.between(1, 2)] {
		shared = append(shared, filter(h, func(string) bool { return g.chance(75) })...)
	}
	if shared = append(shared, " | "); g.chance(25) {
		shared = append(shared, pick(g, quirks...), pick(g, quirks...))
	}
	g.declareParty("Member(const id_t id)", "id", slices.Concat(shared, ownHabit[:g.between(0, len(ownHabit))]), []string{"c!", "c!", "c?", "to[id]?", "to[id]!", "all?", "all?", "all!"})
	g.declareParty("Server()", "v", shared, []string{"c?", "c!", "to[v]!", "to[v]?", "all!", "all!", "all?"})
	g.line("system Member%s Server;", pick(g, ",", ",", ",", ",", ",", " <"))

	s := scope{tests: []string{"Server.l0", "Server.l1", "(forall (i : id_t) Member(i).l0)", "(exists (i : id_t) Member(i).l1)", "(exists (i : id_t) Member(i).l2)"}}
	for _, name := range shuffled(g, []string{"g", "n", "twin", "(a - b)", "(sum (i : id_t) Member(i).l1)", "(sum (i : id_t) Member(i).x)", "(sum (i : id_t) has[i])"})[:g.between(1, 3)] {
		s = s.with(variable{name: name, typ: intType(0, 2), readOnly: true})
	}
	if g.has(polls) {
		s = s.with(variable{name: "(a + f1 + f2)", typ: intType(0, 2), readOnly: true})
	}
	if g.chance(25) {
		s.tests = append(s.tests, pick(g, "Member(0).l1", "Member(1).l2", "has[1]"))
	}
	if g.chance(8) {
		g.line("initially %s;", pick(g, "g < 2", "buf != 1", "has[0] || !has[1]", "twin == 3 * g"))
	}
	if g.chance(15) {
		g.line("fairness %s;", g.atom(s))
	}
	g.declareProperties(s)
}

// declareParty writes a template, whose edges have some habits and channels.
func (g *generator) declareParty(head, member string, own habit, channels []string) {
	g.line("process %s {", head)
	if member == "id" && g.chance(8) {
		g.line("  int[0,2] x = id / 3;")
	} else {
		g.line("  int[0,2] x;")
	}
	g.line("  state l0, l1, l2;%s init l0;", pick(g, "", "", "", "", " commit l1;", " urgent l2;"))
	var edges []string
	for i := range g.between(2, 5) {
		guard, update, _ := strings.Cut(pick(g, own...), " | ")
		if moreGuard, moreUpdate, _ := strings.Cut(pick(g, own...), " | "); g.chance(25) && moreGuard == "" && update != "" && moreUpdate != "" {
			update += ", " + moreUpdate
		}
		var sync string
		if g.chance(35) {
			sync = pick(g, channels...)
		}
		var selects, labels []string
		if strings.Contains(update, "$") {
			selects = append(selects, "s : int[0,2]")
		}
		if member == "v" && (strings.Contains(guard+update, "#") || strings.Contains(sync, "[v]")) {
			selects = append(selects, "v : id_t")
		}
		for _, label := range [][2]string{{"select", commas(selects)}, {"guard", guard}, {"sync", sync}, {"assign", update}} {
			if label[1] != "" {
				labels = append(labels, label[0]+" "+strings.NewReplacer("#", member, "$", "s").Replace(label[1])+";")
			}
		}
		edges = append(edges, fmt.Sprintf("    l%d -> l%d { %s }", i%3, pick(g, (i+1)%3, (i+1)%3, g.between(0, 2)), strings.Join(labels, " ")))
	}
	if g.has(polls) && member == "v" {
		edges = append(edges, "    l0 -> l0 { sync poll!; assign a = 0, f1 = false, f2 = false; }")
	}
	for i := 0; g.has(polls) && member == "id" && i < 2; i++ {
		edges = append(edges, fmt.Sprintf("    l0 -> l0 { sync poll?; assign %s; }", pick(g, "a++", "f1 = true", "f2 = true", "x = x", "x = 1")))
	}
	g.line("  trans\n%s;\n}", strings.Join(edges, ",\n"))
}
