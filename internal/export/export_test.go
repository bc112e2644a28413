package export_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export"
)

var (
	update  = flag.Bool("update", false, "rewrite the golden file")
	targets = []export.Target{export.Promela, export.Murphi, export.SMV}
)

func TestParseTarget(t *testing.T) {
	for _, want := range targets {
		if got, err := export.ParseTarget(string(want)); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if _, err := export.ParseTarget("tla"); err == nil || !strings.Contains(err.Error(), "promela, murphi and smv") {
		t.Errorf("got %v, want the list of targets", err)
	}
}

// The evaluator of the other tests knows neither LTL nor fairness.
func TestSMVProperties(t *testing.T) {
	m, err := frontend.Load([]string{"testdata/fair.mas"}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := exported(t, m, export.SMV)
	if *update {
		if err := os.WriteFile("testdata/fair.smv", []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile("testdata/fair.smv")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r", ""), got); diff != "" {
		t.Error(diff)
	}
}

func TestOmittedPropertiesAreNamed(t *testing.T) {
	const model = "bool b; process P() { state s; init s; trans s -> s { assign b = !b; }; } system P;\n" +
		"property safe: AG (b || !b);\nproperty live: AF b;\n"
	for _, c := range []struct{ more, want string }{
		{"", "property live is not exported: only invariants"},
		{"fairness b;", "property safe is not exported: under fairness"},
	} {
		m := parse(t, model+c.more)
		for _, to := range targets[:2] {
			first := export.Omitted(m, to)[0]
			if !strings.HasPrefix(first.Message, c.want) || first.Pos.Line < 2 || !strings.Contains(exported(t, m, to), c.want) {
				t.Errorf("%s: got %v, want %q, in the file too", to, first, c.want)
			}
		}
	}
}

func TestKnowledgeClocksAndWeakFairnessAreNamed(t *testing.T) {
	const model = "bool b; process P(bool i) { state s; init s; trans s -> s { assign b = !b; }; } system P; observe P: b;\n"
	for more, want := range map[string]string{
		"property p: AG K(P(0), b);":                     "the target has no K",
		"property p: AG b && EK({P}, CK({P}, b));":       "the target has no EK or CK",
		"property p: <<P>> G DK({P}, b);":                "the target has no <<…>> or DK",
		"clock x; property p: AG x < 3;":                 "it reads a clock",
		"fairness weak P; property p: AF b;":             "fairness weak",
		"fairness weak P; fairness b; property p: AG b;": "fairness weak",
		"fairness weak P; property p: AG b;":             "",
	} {
		m := parse(t, model+more)
		for _, to := range targets {
			omitted, text := export.Omitted(m, to), exported(t, m, to)
			if written := strings.Contains(text, "property_p"); to != export.Murphi && written != (want == "") || (omitted == nil) != (want == "") {
				t.Errorf("%s to %s: %v is omitted from\n%s", more, to, omitted, text)
			} else if want != "" && (!strings.Contains(omitted[0].Message, want) || !strings.Contains(text, strings.ReplaceAll(want, "…", "..."))) {
				t.Errorf("%s to %s: got %v, want %q, in the file too", more, to, omitted, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		to         export.Target
		text, want string // the cause is on line 2
	}{
		{export.SMV, "int x; void f() {\nwhile (x != 5) x = (x * 7 + 1) % 100; } process P() { state s; init s; trans s -> s { assign f(); }; } system P;", "no loops"},
		{export.Promela, "clock x; void f() {\nx = 0; } process P() { state s; init s; trans s -> s { assign f(); }; } system P;", `the clock "x"`},
		{export.Murphi, "int[0,3] x; process P() { state s; init s; } system P;\ninitially x > 1 && x * x == 5;", "no initial state"},
		{export.Murphi, "broadcast chan c; process R(const int[1,20] i) { state a, b; init a; trans a -> a { sync c?; }, a -> b { sync c?; }; }\n" +
			"process S() { state s; init s; trans s -> s { sync c!; }; } system S, R;", "broadcast"},
	} {
		var out bytes.Buffer
		err := export.Write(t.Context(), &out, parse(t, c.text), c.to, export.Options{})
		if e, ok := errors.AsType[*frontend.Error](err); !ok || e.Pos.Line != 2 || !strings.Contains(e.Message, c.want) || out.Len() > 0 {
			t.Errorf("got %v and %d bytes, want %q on line 2 and nothing written", err, out.Len(), c.want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	m := parse(t, `int[0,1] a_1, a[2], od;
process P() { state s, t; init s; trans s -> t { assign a_1++, a[1]++; }, t -> t { assign od++; }; }
system P; property p: AG od < 2; property q: sup: od;`)
	const hostile = "*/ \"; \\\n#include <x>\r%n ??/ é"
	m.Agents[0].Name += hostile
	m.Agents[0].Locations[0].Name += hostile
	m.Agents[0].Edges[1].Pos.File = strings.ReplaceAll(hostile, "/", "")
	m.Cells[m.Agents[0].Cell].Name += hostile
	for _, p := range m.Properties {
		p.Name += hostile
	}
	for _, to := range targets {
		text := exported(t, m, to)
		if strings.ContainsAny(text, "\\#\r%\x00é") || strings.Contains(text, "??") || strings.Count(text, "*/") != strings.Count(text, "/*") || strings.Contains(text, `_ "; `) {
			t.Errorf("%s lets text through:\n%s", to, text)
		}
	}
	if g := readSMV(exported(t, m, export.SMV)).explore(); len(g.states) != 3 {
		t.Errorf("%d states, want 3", len(g.states))
	}
}

func TestSMVHasInferredRangesAndChecksThem(t *testing.T) {
	const counter = "int x; process P() { state a; init a; trans a -> a { guard x != %d; assign x++; }; } system P;"
	text := exported(t, parse(t, fmt.Sprintf(counter, 20)), export.SMV)
	module := readSMV(text)
	if g := module.explore(); module.vars[0].hi-module.vars[0].lo > 1023 || len(g.states) != 21 || slices.Contains(g.holds(module.bounds), 0) {
		t.Errorf("want a small range, 21 states and a check that holds:\n%s", text)
	}
	// From the top of the range the counter would leave it.
	beyond := readSMV(strings.Replace(text, "INIT v_x = 0;", fmt.Sprintf("INIT v_x = %d;", module.vars[0].hi), 1))
	if !slices.Contains(beyond.explore().holds(beyond.bounds), 0) {
		t.Errorf("the check cannot fail:\n%s", text)
	}
	if got := string(export.Order([]byte(text))); !strings.HasSuffix(got, "\nstep\nv_x\n") {
		t.Errorf("the order is %q", got)
	}
}

func TestReceiversThatHaveNoChoiceMakeOneStep(t *testing.T) {
	m := parse(t, `broadcast chan c; process S() { state s; init s; trans s -> s { sync c!; }; }
		process R(const int[1,30] i) { bool x; state a; init a; trans a -> a { guard x; sync c?; assign x = false; }, a -> a { guard !x; sync c?; assign x = true; }; }
		system S, R;`)
	if text := exported(t, m, export.Murphi); strings.Count(text, "\nrule ") != 1 {
		t.Errorf("want one rule:\n%.2000s", text)
	}
}
