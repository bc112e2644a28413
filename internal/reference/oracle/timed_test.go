package oracle

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

var (
	concreteLine = regexp.MustCompile(`(?m)^//> (count|check)((?: -[Dp] \S+)*) => (.*)$`)
	definition   = regexp.MustCompile(`-D (\w+)=(\d+)`)
)

func TestTimedCases(t *testing.T) {
	files, _ := filepath.Glob("../../../testdata/cases/clocks/*.mas")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range concreteLine.FindAllStringSubmatch(string(text), -1) {
			defines := map[string]int{}
			for _, d := range definition.FindAllStringSubmatch(line[2], -1) {
				defines[d[1]], _ = strconv.Atoi(d[2])
			}
			o := timedOracle(t, string(text), frontend.Options{Defines: defines})
			if got := strconv.Itoa(o.Graph.Count()); line[1] == "count" && got != line[3] {
				t.Errorf("%s%s: %s states, want %s", file, line[2], got, line[3])
			}
			if line[1] == "count" {
				compareDelays(t, file, o)
			}
			for _, want := range expected.FindAllStringSubmatch(line[3], -1) {
				i := slices.IndexFunc(o.Model.Properties, func(p *frontend.Property) bool { return p.Name == want[1] })
				if got := o.Check(o.Model.Properties[i]).Verdict; string(got) != want[2] {
					t.Errorf("%s%s: %s is %s, want %s", file, line[2], want[1], got, want[2])
				}
			}
		}
	}
}

// compareDelays holds what the interpreter says of delays to what the regions do.
func compareDelays(t *testing.T, file string, o *Oracle) {
	for n := 0; n < len(o.States); n += 1 + len(o.States)/200 {
		cells, _ := o.split(o.States[n])
		at, passed := o.at[n], o.waiting(n)
		chances, _ := at.Chances(cells)
		var to []int
		for _, c := range chances {
			for _, span := range c.When {
				to = append(to, o.number(o.entered(at.After(span.Pick()).Follow(c.Step, cells))))
			}
		}
		acts, endless := slices.ContainsFunc(passed, func(n int) bool { return o.acts[n] }), o.canIdle[passed[len(passed)-1]]
		if at.Stuck(cells) == acts || (to != nil) != acts || slices.Contains(to, -1) || at.CanIdle(cells) != endless {
			t.Errorf("%s: %v at %v has the chances %v within %v", file, cells, at.Clocks(), chances, at.Delays(cells))
		}
	}
}

func timedOracle(t *testing.T, text string, options frontend.Options) *Oracle {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "test.mas", Data: []byte(text)}}, options)
	if err != nil {
		t.Fatal(err)
	}
	o, err := New(m, 100_000)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// In a, P may loop in no time. In b it loops three times, with up to 2 units each. It stays in c.
const stages = `clock t, x; int[0,3] n;
	process P() { state a { x < 1 }, b { x <= 2 }, c; init a; trans
		a -> a { }, a -> b { guard x > 0; assign x = 0; },
		b -> b { guard x >= 1 && n < 3; assign x = 0, n++; }, b -> c { guard n == 3; }; }
	system P;`

func TestTimedAnswers(t *testing.T) {
	for question, want := range map[string]string{
		"sup{P.a}: t":            "{value [1] [1]}",
		"sup{P.b}: t, x, n":      "{value [9 2 3] [1 0 0]}",
		"sup: t, n":              "{value [0 3] [2 0]}",
		"inf{P.c}: t, x":         "{value [3 0] [1 0]}",
		"inf{t >= 7}: t":         "{value [7] [0]}",
		"sup{P.a && n == 1}: t":  "{value [] []}",
		"sup{deadlock}: n":       "{unsupported [] []}",
		"E (t < 1 U t >= 1)":     "{true [] []}",
		"E (t < 1 U t > 1)":      "{false [] []}",
		"E !(F P.b)":             "{true [] []}",
		"A G F P.a":              "{unsupported [] []}",
		"AG (x < 5 || 1 / 0**n)": "{error [] []}",
	} {
		o := timedOracle(t, stages, frontend.Options{Formulas: []string{question}})
		if got := fmt.Sprint(o.Check(o.Model.Properties[0])); got != want {
			t.Errorf("%s: got %s, want %s", question, got, want)
		}
	}
}

func TestTimedLassoMustGoRoundForEver(t *testing.T) {
	for guard, want := range map[string]string{"y >= 0": "", "y >= 1": "for ever"} {
		o := timedOracle(t, `clock x, y; process P() { state a { x <= 3 }; init a; trans a -> a { guard `+guard+`; assign y = 0; }; }
			system P; property p: E[] P.a;`, frontend.Options{})
		lasso := &verdict.Trace{
			States: []verdict.State{{0}}, Steps: []verdict.Step{{Channel: -1, Moves: []verdict.Move{{}}}},
			Delays: []*big.Rat{big.NewRat(1, 1)}, Clocks: [][]*big.Rat{o.Machine.Clocks()},
		}
		if err := o.Explains(lasso, o.Model.Properties[0], verdict.True); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("with %s: got %v", guard, err)
		}
	}
}
