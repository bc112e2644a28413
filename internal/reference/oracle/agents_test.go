package oracle

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

var sizedLine = regexp.MustCompile(`(?m)^//> check(?: -D (\w+)=(\d+))? => (.*)$`)

// In these files `all` stands for the properties that a line does not name.
func TestKnowledgeCases(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.mas")
	tested := 0
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range sizedLine.FindAllStringSubmatch(string(text), -1) {
			defines, wants := map[string]int{}, map[string]string{}
			if line[1] != "" {
				defines[line[1]], _ = strconv.Atoi(line[2])
			}
			for _, want := range expected.FindAllStringSubmatch(line[3], -1) {
				wants[want[1]] = want[2]
			}
			o := explore(t, string(text), defines)
			for _, p := range o.Model.Properties {
				if want := cmp.Or(wants[p.Name], wants["all"]); want != "" {
					if tested++; string(o.Check(p).Verdict) != want {
						t.Errorf("%s %v: %s is %s, want %s", file, defines, p.Name, o.Check(p).Verdict, want)
					}
				}
			}
		}
	}
	if tested < 70 {
		t.Errorf("found only %d verdicts to test", tested)
	}
}

func explore(t *testing.T, text string, defines map[string]int) *Oracle {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "test.mas", Data: []byte(text)}}, frontend.Options{Defines: defines})
	if err != nil {
		t.Fatal(err)
	}
	o, err := New(m, 20_000)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// In guessing, Q tosses a coin that P does not see. P may guess it, wait, or call Q, who never answers.
const guessing = `bool coin; chan call;
	process P() { bool won; state a, b; init a; trans
		a -> b { select s : int[0,1]; assign won = s == coin; }, a -> a { }, a -> b { sync call!; }; }
	process Q() { state a, b; commit a; init a; trans a -> b { select s : int[0,1]; assign coin = s; }, b -> b { }; }
	system P, Q;`

func TestAgents(t *testing.T) {
	for question, want := range map[string]verdict.Verdict{
		"AF P.b; fairness weak P":                         verdict.False, // to wait is to move
		"<<P>> F P.b":                                     verdict.False,
		"<<P>> F P.b; fairness weak P":                    verdict.True,
		"<<P>> F P.won; fairness weak P":                  verdict.False,
		"<<P>> F P.won; fairness weak P; observe P: coin": verdict.True,
		"<<P: perfect>> F P.won; fairness weak P":         verdict.True,
		"<<P, Q>> F P.won; fairness weak P":               verdict.True,
		"<<P, Q: subjective>> F P.won; fairness weak P":   verdict.False,
		"EX <<P>> F P.won; fairness weak P":               verdict.True,
		"<<P>> F false; fairness P.b":                     verdict.True, // no outcome is fair
		"<<P>> X P.a":                                     verdict.True,
		"E[] Q.b; fairness weak Q":                        verdict.False,
		"EF K(P, coin)":                                   verdict.False,
		"EF (Q.b && K(P, !coin || Q.a)); fairness !coin":  verdict.True,
		"EF DK({P, Q}, coin); observe Q: coin":            verdict.True,
		"EF EK({P, Q}, coin); observe Q: coin":            verdict.False,
		"AG (P.b imply K(P, Q.b))":                        verdict.True,
		"EF EK({P, Q}, Q.b) && !EF CK({P, Q}, Q.b)":       verdict.True,
		"K(P, 1 / coin > 0)":                              verdict.Error,
	} {
		o := explore(t, guessing+"property p: "+question+";", nil)
		if got := o.Check(o.Model.Properties[0]).Verdict; got != want {
			t.Errorf("%s: got %s, want %s", question, got, want)
		}
	}
}

func TestTooManyStrategiesAreInconclusive(t *testing.T) {
	o := explore(t, `process P() { state a, b; init a; trans a -> b { select s : int[0,2999]; }; } system P; property p: <<P>> G P.a;`, nil)
	if got := o.Check(o.Model.Properties[0]).Verdict; got != verdict.Inconclusive {
		t.Errorf("got %s", got)
	}
}

func TestTables(t *testing.T) {
	o := explore(t, guessing+"fairness weak P; property seeing: <<P: perfect>> F P.won; property blind: <<P>> F P.won;", nil)
	guess := func(side, coin int) verdict.Rule {
		return verdict.Rule{Move: verdict.Move{Select: []int{side}}, When: []verdict.Condition{{Cell: o.Model.Globals[0].Base, Value: coin}}}
	}
	for _, c := range []struct {
		property int
		rules    []verdict.Rule
		failure  string
	}{
		{0, []verdict.Rule{guess(0, 0), guess(1, 1)}, ""},
		{0, []verdict.Rule{guess(0, 0)}, "no rule"},
		{0, []verdict.Rule{guess(0, 0), guess(0, 1), guess(1, 1)}, "misses the goal"},
		{1, []verdict.Rule{guess(0, 0), guess(1, 1)}, "does not observe"},
	} {
		err := o.Wins(&verdict.Strategy{Rules: c.rules}, o.Model.Properties[c.property].Formula)
		if (err == nil) != (c.failure == "") || err != nil && !strings.Contains(err.Error(), c.failure) {
			t.Errorf("%v: got %v, want the failure %q", c.rules, err, c.failure)
		}
	}
}
