package explicit

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

func parse(t *testing.T, text string) *Machine {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "test.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return New(m)
}

func start(t *testing.T, m *Machine) verdict.State {
	t.Helper()
	states, err := m.Initial(1)
	if err != nil {
		t.Fatal(err)
	}
	return states[0]
}

// outcome gives the values of x after the first steps, ascending, then the fault if there is one.
func outcome(t *testing.T, m *Machine) string {
	t.Helper()
	x := slices.IndexFunc(m.model.Cells, func(c frontend.Cell) bool { return c.Name == "x" })
	next, fault := m.Successors(start(t, m))
	var values []int
	for _, transition := range next {
		values = append(values, transition.To[x])
	}
	if slices.Sort(values); fault != nil {
		return fmt.Sprint(values, " ", fault.Message)
	}
	return fmt.Sprint(values)
}

func TestUpdates(t *testing.T) {
	const declarations = `
		typedef struct { int[0,3] n; bool on[int[1,2]]; } pair;
		int x; int[-9,9] y = -7; int zero; bool b; pair p, q = {2, {false, true}};
		int bump() { return ++x; }
		int first(int u, int v) { return u; }
		pair copy(pair r) { r.n++; return r; }
		void twice(int &u, int &v) { u++; v++; }
		int[0,1] narrow(int[0,2] u) { return u; }
		int maybe() { if (zero) return 1; }
		int loops() { int n; for (i : int[1,3]) { int k; k += i; n += k; } do n *= 10; while (zero); while (n < 62) n++; return n; }
		void spin() { while (!zero) { } }
		void sure() { assert(zero); }`
	for update, want := range map[string]string{
		"x = y / 2 * 10 + y % 2":           "[-31]",
		"x = (y >> 1) + (y << 1) + y ** 2": "[31]",
		"x = (zero - 1) ** 99 + (y >> 40)": "[-2]",
		"x = (y & 12) + (y | 2) + (y ^ 1)": "[-5]",
		"x = (b = y) + (y xor zero)":       "[2]",
		"x = y++ * 10 + y":                 "[-76]",
		"x += bump()":                      "[2]",
		"x = first(3, first(4, 5))":        "[3]",
		"p = copy(q), x = p.n * 10 + q.n":  "[32]",
		"x = (p == q) + 2 * copy(q).on[2]": "[2]",
		"twice(x, x)":                      "[2]",
		"(b ? zero : x) = 5":               "[5]",
		"x = zero && 1 / zero":             "[0]",
		"x = loops()":                      "[62]",
		"x = 1 % zero":                     "[] division by zero",
		"y -= 3":                           "[] value -10 is outside the range -9..9 of y",
		"p.on[zero] = true":                "[] index 0 is outside the bounds 1..2 of p",
		"x = 1 << y":                       "[] the shift count -7 is negative",
		"x = 2 ** y":                       "[] the exponent -7 is negative",
		"x = (y << 70) * 0":                "[] the result does not fit in 32 bits",
		"x = y ** 12 * 0":                  "[] the result does not fit in 32 bits",
		"x = narrow(y)":                    "[] value -7 is outside the range 0..2 of u",
		"x = narrow(q.n)":                  "[] value 2 is outside the range 0..1",
		"x = maybe()":                      "[] maybe ends without returning a value",
		"spin()":                           "[] this loop does not end",
		"sure()":                           "[] the assertion fails",
	} {
		m := parse(t, declarations+"process P() { state s; init s; trans s -> s { assign "+update+"; }; } system P;")
		if got := outcome(t, m); got != want {
			t.Errorf("%s: got %s, want %s", update, got, want)
		}
	}
}

// network declares agents P, Q and R, each from its locations and the labels of its edges from a to z.
func network(head, system string, agents ...string) string {
	text := "int[0,99] x; " + head
	for i, agent := range agents {
		locations, edges, _ := strings.Cut(agent, "|")
		text += fmt.Sprintf(" process %c() { state a, z%s; init a; trans a -> z {%s}; }", 'P'+i, locations, strings.ReplaceAll(edges, "|", "}, a -> z {"))
	}
	return text + " system " + system + ";"
}

func TestRulesOfAStep(t *testing.T) {
	const division = " division by zero"
	for _, c := range []struct {
		rule, text, want string
		idles            bool
	}{
		{"a guard faults without a partner", network("chan c;", "P", "|guard 1 / x; sync c?;|assign x = 1;"), "[1]" + division, true},
		{"but not beside a committed agent", network("", "P, Q", "|guard 1 / x;|assign x = 1;", "; commit a|assign x = 2;"), "[2]", false},
		{"a committed receiver is enough", network("chan c;", "P, Q", "|sync c!; assign x = 1;|assign x = 2;", "; commit a|sync c?;"), "[1]", false},
		{"each receiver picks one edge", network("broadcast chan c;", "P, Q, R", "|sync c?; assign x += 1;|sync c?; assign x += 2;",
			"|sync c!; assign x = 10;|sync c?;", "|select k : int[2,3]; sync c?; assign x *= k;"), "[22 24 33 36]", true},
		{"no receiver is dropped for an invariant", network("broadcast chan c;", "P, Q", "|sync c!;", " { x > 0 }|sync c?;"), "[]", true},
		{"a false invariant hides a later fault", network("", "P, Q", " { x > 0 }|", " { 1 / x }|guard false;"), "[]", true},
		{"only an executable step blocks", network("", "P < Q", "|assign x = 1;", " { x > 5 }|assign x = 2;|assign x /= x;"), "[1]" + division, true},
		{"a blocked step has no fault", network("", "P < Q", "|assign x /= x;", "|assign x = 2;"), "[2]", true},
		{"channels rank before agents", network("broadcast chan c; chan priority default < c;", "P < Q", "|sync c!; assign x = 1;", "|assign x = 2;"), "[1]", true},
		{"an urgent channel needs a partner", network("urgent chan c;", "P", "|sync c!;|sync c?;"), "[]", true},
		{"but no executable step", network("urgent chan c;", "P, Q", " { x > 0 }|sync c!;", "|sync c?;"), "[]", false},
	} {
		m := parse(t, c.text)
		if got, idles := outcome(t, m), m.CanIdle(start(t, m)); got != c.want || idles != c.idles {
			t.Errorf("%s: got %s and idles: %t, want %s and %t", c.rule, got, idles, c.want, c.idles)
		}
	}
}
