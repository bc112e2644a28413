package explicit

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
)

const sharedModels = "../../../../shared/models/expected.case"

// A counted model comes with its number of states, from a `//> count` line.
type counted struct {
	name, path string
	options    frontend.Options
	states     int
}

var countLine = regexp.MustCompile(`(?m)^//> count((?: -D \w+=\d+)*)(?: (\w+\.xml))? => (\d{1,9})$`)

func countedIn(tb testing.TB, file string) (all []counted) {
	text, err := os.ReadFile(file)
	if err != nil {
		tb.Skipf("cannot read the expected counts: %v", err)
	}
	for _, line := range countLine.FindAllStringSubmatch(string(text), -1) {
		c := counted{path: file, options: frontend.Options{Defines: map[string]int{}}}
		if line[2] != "" {
			c.path = filepath.Join(filepath.Dir(file), line[2])
		}
		for _, define := range strings.Split(line[1], " -D ")[1:] {
			name, value, _ := strings.Cut(define, "=")
			c.options.Defines[name], _ = strconv.Atoi(value)
		}
		c.name = filepath.Base(c.path) + line[1]
		c.states, _ = strconv.Atoi(line[3])
		all = append(all, c)
	}
	return all
}

func (c counted) load(tb testing.TB) *Machine {
	m, err := frontend.Load([]string{c.path}, c.options)
	if err != nil {
		tb.Fatal(err)
	}
	return New(m)
}

func (c counted) check(tb testing.TB, m *Machine) {
	g, err := m.Explore(10_000_000)
	if err != nil {
		tb.Fatal(err)
	}
	if g.Count() != c.states || len(g.Faults) > 0 {
		tb.Errorf("%d states and %d with a fault, want %d and none", g.Count(), len(g.Faults), c.states)
	}
}

func testCounts(t *testing.T, files ...string) {
	tested := 0
	for _, file := range files {
		for _, c := range countedIn(t, file) {
			if c.states <= 20_000 && !c.load(t).model.Timed { // the oracle counts those, by regions
				t.Run(c.name, func(t *testing.T) { c.check(t, c.load(t)) })
				tested++
			}
		}
	}
	if tested == 0 {
		t.Error("found no count to test")
	}
}

func TestCaseCounts(t *testing.T) {
	files, _ := filepath.Glob("../../../testdata/cases/*/*.mas")
	testCounts(t, files...)
}

func TestSharedModelCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("not in a short run")
	}
	testCounts(t, sharedModels)
}

func BenchmarkSharedModels(b *testing.B) {
	for _, c := range countedIn(b, sharedModels) {
		b.Run(c.name, func(b *testing.B) {
			for m := c.load(b); b.Loop(); {
				c.check(b, m)
			}
		})
	}
}

func TestMetaIsStateButNotCounted(t *testing.T) {
	m := parse(t, `meta int[0,2] n; process P() { state s; init s; trans s -> s { guard n < 2; assign n++; }; } system P;`)
	if g, err := m.Explore(3); err != nil || g.Len() != 3 || g.Count() != 1 {
		t.Errorf("got %+v, %v; want 3 states that count as 1", g, err)
	}
	if _, err := m.Explore(2); !errors.Is(err, ErrLimit) {
		t.Errorf("with room for 2 states: %v", err)
	}
}

func TestInitial(t *testing.T) {
	const agent = " process P() { state s { a != 3 }; init s; } system P; "
	// Only pruning gets through the 2^48 values of three plain ints.
	m := parse(t, "int a, b, c;"+agent+"initially a >= 0 && a < 5 && 6 / a > 1 && b == a && c == -b;")
	if states, err := m.Initial(2); err != nil || len(states) != 2 || !m.IsInitial(states[1]) {
		t.Errorf("got %v, %v; want the states with a = 1 and a = 2", states, err)
	}
	if states, err := m.Initial(1); !errors.Is(err, ErrLimit) || len(states) != 1 {
		t.Errorf("with room for 1 state: %v, %v", states, err)
	}
	for _, constraint := range []string{"a == 3", "a > 9"} {
		var positioned *frontend.Error
		if _, err := parse(t, "int[0,5] a;"+agent+"initially "+constraint+";").Initial(9); !errors.As(err, &positioned) || positioned.Pos.Line != 1 {
			t.Errorf("initially %s: got %v, want a positioned error", constraint, err)
		}
	}
}

func TestExploreGivesUpOnTooManySteps(t *testing.T) {
	const text = `broadcast chan c;
		process S() { state s; init s; trans s -> s { sync c!; }; }
		process R(const int[1,3] id) { state s; init s; trans s -> s { select v : int[1,2000]; sync c?; }; }
		system S, R;`
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := New(m).Explore(10); !errors.Is(err, ErrLimit) {
		t.Errorf("got %v, want ErrLimit", err)
	}
}
