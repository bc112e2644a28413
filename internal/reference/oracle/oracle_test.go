package oracle

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

var (
	checkLine = regexp.MustCompile(`(?m)^//> check((?: \w+\.(?:xml|q))*) => (.*)$`)
	expected  = regexp.MustCompile(`(\w+)=(true|false|error|unsupported)\b`)
)

// testVerdicts tests the concrete `//> check` lines of a file, for the models that are small enough.
func testVerdicts(t *testing.T, file string, tooLarge ...string) (tested int) {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Skipf("cannot read the expected verdicts: %v", err)
	}
	for _, line := range checkLine.FindAllStringSubmatch(string(text), -1) {
		wants, paths := expected.FindAllStringSubmatch(line[2], -1), strings.Fields(line[1])
		if len(paths) == 0 {
			paths = []string{filepath.Base(file)}
		}
		if wants == nil || slices.Contains(tooLarge, paths[0]) {
			continue
		}
		for i := range paths {
			paths[i] = filepath.Join(filepath.Dir(file), paths[i])
		}
		m, err := frontend.Load(paths, frontend.Options{})
		if err != nil {
			t.Fatal(err)
		}
		o, err := New(m, 20_000)
		if err != nil {
			t.Fatalf("%s: %v", paths[0], err)
		}
		for _, want := range wants {
			p := m.Properties[slices.IndexFunc(m.Properties, func(p *frontend.Property) bool { return p.Name == want[1] })]
			if got := o.Check(p).Verdict; string(got) != want[2] {
				t.Errorf("%s: %s is %s, want %s", paths[0], p.Name, got, want[2])
			}
			tested++
		}
	}
	return tested
}

func TestCaseVerdicts(t *testing.T) {
	files, _ := filepath.Glob("../../../testdata/cases/*/*.mas")
	tested := 0
	for _, file := range files {
		tested += testVerdicts(t, file, "plain_int.mas", "fischer.mas")
	}
	if tested < 70 {
		t.Errorf("found only %d verdicts to test", tested)
	}
}

func TestSharedModelVerdicts(t *testing.T) {
	if testing.Short() {
		t.Skip("not in a short run")
	}
	if testVerdicts(t, "../../../../shared/models/expected.case", "philosophers.xml", "sai.xml") == 0 {
		t.Error("found no verdict to test")
	}
}

// branches goes from 0 to 1, where it may stay or go on to the deadlock 2, or else round 3 and 4.
const branches = `int[0,4] x;
	process P() { state s; init s; trans
		s -> s { guard x < 2; assign x++; }, s -> s { guard x == 1; },
		s -> s { guard x == 0 || x == 4; assign x = 3; }, s -> s { guard x == 3; assign x = 4; }; }
	system P;`

func ask(t *testing.T, question string) (*Oracle, *frontend.Property) {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "test.mas", Data: []byte(branches + "property p: " + question + ";")}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	o, err := New(m, 5)
	if err != nil {
		t.Fatal(err)
	}
	return o, m.Properties[0]
}

func TestAnswers(t *testing.T) {
	for question, want := range map[string]Answer{
		"AF x > 1":                       {Verdict: verdict.False},
		"AF x > 1; fairness x != 1":      {Verdict: verdict.True},
		"EF x == 1; fairness x == 4":     {Verdict: verdict.False},
		"E[] x == 0; fairness x == 0":    {Verdict: verdict.True},
		"E[] x == 0; fairness x == 1":    {Verdict: verdict.False},
		"!((x < 2) W (x > 2))":           {Verdict: verdict.False},
		"E !((x < 2) W (x > 2))":         {Verdict: verdict.True},
		"E (G (X (F x == 3)))":           {Verdict: verdict.True},
		"E (G (X (F x == 0)))":           {Verdict: verdict.False},
		"EF 4 / x == 1":                  {Verdict: verdict.True},
		"EF 4 / x == 0":                  {Verdict: verdict.Error},
		"AG 4 / x > 1":                   {Verdict: verdict.False},
		"AG 4 / x > 0":                   {Verdict: verdict.Error},
		"EX x == 1; fairness 4 / x":      {Verdict: verdict.Error},
		"sup: x, -x":                     {Verdict: verdict.Value, Values: []int{4, 0}},
		"inf{x > 0}: 4 / x; fairness !x": {Verdict: verdict.Value, Values: []int{1}},
		"inf{deadlock && x != 2}: x":     {Verdict: verdict.Value},
		"inf: 4 / x":                     {Verdict: verdict.Error},
	} {
		o, p := ask(t, question)
		if got := o.Check(p); got.Verdict != want.Verdict || !slices.Equal(got.Values, want.Values) {
			t.Errorf("%s: got %v, want %v", question, got, want)
		}
	}
}

// through builds the run of branches through some values of x. Where it has no step, it idles.
func through(o *Oracle, loop int, values ...int) *verdict.Trace {
	x := slices.IndexFunc(o.Model.Cells, func(c frontend.Cell) bool { return c.Name == "x" })
	t := &verdict.Trace{Loop: loop}
	if loop >= 0 {
		values = append(values, values[loop])
	}
	for i, v := range values {
		s := slices.Clone(o.States[0])
		s[x] = v
		if i > 0 {
			next, _ := o.Machine.Successors(t.States[i-1])
			step := verdict.Step{Channel: -1, Idle: len(next) > 0}
			if k := slices.IndexFunc(next, func(n explicit.Transition) bool { return n.To[x] == v }); k >= 0 {
				step = next[k].Step
			}
			t.Steps = append(t.Steps, step)
		}
		t.States = append(t.States, s)
	}
	if loop >= 0 {
		t.States = t.States[:len(t.Steps)]
	}
	return t
}

func TestExplains(t *testing.T) {
	for _, c := range []struct {
		question string
		loop     int
		values   []int
		explains bool
	}{
		{"AG x < 2", -1, []int{0, 3}, true},
		{"AG x < 2", -1, []int{0, 1}, false},
		{"AG x < 2; fairness x == 2", -1, []int{0, 3}, false},
		{"AF x > 1", 1, []int{0, 1}, true},
		{"AF x > 1", -1, []int{0, 1, 1}, false},
		{"AF x > 1", 1, []int{0, 3, 4}, false},
		{"AF x > 1", 0, []int{0}, false},
		{"A<> x > 1", 0, []int{0}, true},
		{"AF x > 2; fairness x == 2", 2, []int{0, 1, 2}, true},
		{"AF x > 2; fairness x == 2", 1, []int{0, 1}, false},
		{"E ((G (F x == 3)) && (X (X x == 4)))", 1, []int{0, 3, 4}, true},
		{"E ((F x == 3) && (X (X x == 4)))", -1, []int{0, 3}, false},
		{"E ((x == 3) R (x != 1))", -1, []int{0, 3}, true},
		{"AG (x == 1 imply AF x == 2)", 1, []int{0, 1}, true},
		{"AG (x == 1 imply AF x == 2)", -1, []int{0, 1}, false},
		{"x == 3 --> x == 4", 1, []int{0, 3}, true},
		{"EF (AG x > 2)", -1, []int{0, 3}, true},
		{"(AG x < 5) && (EF x == 4)", -1, []int{0, 3, 4}, true},
		{"(AG x < 5) && (EF x == 4)", -1, []int{0, 3}, false},
		{"AF 1 / (x - 3)", -1, []int{0, 3}, true},
		{"AF 1 / (x - 3)", -1, []int{0, 1}, false},
		{"sup: x", -1, []int{0, 3, 4}, true},
		{"sup: x", -1, []int{0, 3}, false},
	} {
		o, p := ask(t, c.question)
		var misfit *explicit.Misfit
		err := o.Explains(through(o, c.loop, c.values...), p, o.Check(p).Verdict)
		if (err == nil) != c.explains || errors.As(err, &misfit) {
			t.Errorf("%s on %v with loop %d: got %v, want explains: %t", c.question, c.values, c.loop, err, c.explains)
		}
	}
}
