package randnet

import (
	"fmt"
	"strings"
)

func (g *timer) declareTimedGlobals() (global view) {
	global = g.declareData("", "n", "b", "k")
	if g.has(meta) {
		g.line("meta bool m;")
		global.updates = append(global.updates, "m = (!m)")
	}
	if g.has(arrays) && g.spare >= 2 {
		g.line("clock c[2];\nint[0,%d] i;", g.reach(1))
		g.spare -= 2
		g.hidable = append(g.hidable, "i", g.oneOf("c", "c[0]"))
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

// declareAskedFunctions writes some that only properties call.
func (g *timer) declareAskedFunctions(global view) {
	test := func() string { return g.oneOf(global.tests...) }
	g.line("typedef struct { bool on; int[0,3] at[2]; } tally_t;\nconst int[0,3] weights[2][2] = {{1, 0}, {2, 3}};")
	g.line("void raise(int[0,3] &v) { %s; }", g.oneOf(g.count("v", 3), "v = 3 - v"))
	g.line("int[0,3] weigh(bool more) {\n  tally_t t;\n  int j = 0;\n  t.on = %s;", test())
	g.line("  while (j <= more) { t.at[j] = weights[%s][j]; j++; }", test())
	g.line("  for (u : int[0,1]) { if (t.on && t.at[u] > 1) return u; else raise(t.at[u]); }\n  return t.at[%s];\n}", g.oneOf("0", "1", "more", fmt.Sprintf("more * %d", g.reach(1))))
	g.line("bool either(bool a) { return a %s %s; }", g.oneOf("||", "&&", "!="), test())
	var calls []string
	for _, pattern := range []string{"(weigh(#) > 1)", "(weigh(#) == 1)", "(either(#))", "(either(weigh(#) < 2))"} {
		calls = append(calls, spell(g.oneOf(g.asked.tests...), pattern)...)
	}
	g.asked.tests = append(g.asked.tests, calls...)
}

// declareData declares a counter, a flag and a bound, or some of them. Owner qualifies them in an abstraction.
func (g *timer) declareData(owner, counter, flag, bound string) (v view) {
	declare := func(name, text string, more view) {
		if owner != "" {
			text = "  " + text
		}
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
		declare(bound, fmt.Sprintf("%s %s = %d", g.oneOf("int[0,3]", "int[0,3]", "int"), bound, g.between(1, g.top)), view{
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
	declare(g.has(urgentChannels), g.oneOf("urgent chan", "urgent broadcast chan"), "now")
	if g.has(channelPriority) && g.syncs != nil {
		g.line("chan priority %s;", strings.Join(shuffled(g.generator, append([]string{"default"}, g.syncs...)), " < "))
	}
}
