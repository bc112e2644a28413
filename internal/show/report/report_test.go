package report

import (
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

func TestCount(t *testing.T) {
	for n, want := range map[int64]string{0: "0", 838: "838", 5161651: "5,161,651", 12855004808362993: "1.29e16"} {
		if got := Count(big.NewInt(n)); got != want {
			t.Errorf("%d is %q, want %q", n, got, want)
		}
	}
}

func TestCaretStandsUnderItsCharacter(t *testing.T) {
	long := strings.Repeat("x", 5000)
	for _, before := range []string{"", "\t\tżółć\t", "投票 \x1b", long} {
		for _, after := range []string{"", " tail", long} {
			line, caret := excerpt(before+"@"+after, len([]rune(before))+1)
			left, _, found := strings.Cut(line, "@")
			if !found || console.Width(left) != caret || len([]rune(line)) > sourceWindow+3 {
				t.Errorf("caret at %d in %q", caret, line)
			}
		}
	}
}

func TestControlCharactersNeverLeaveRaw(t *testing.T) {
	const text = "a\x1b[2J\u009b\x7f\u202eb"
	var out, errs strings.Builder
	c := console.New(&out, &errs)
	err := &frontend.Error{Pos: frontend.Pos{File: text, Line: 1, Column: 1}, Message: text, Source: text}
	(&Diagnostics{To: c.Err}).Error(err)
	if err := (&Document{Errors: Messages(err)}).Print(c.Out); err != nil {
		t.Fatal(err)
	}
	if all := out.String() + errs.String(); strings.ContainsAny(all, "\x1b\u009b\x7f\u202e") {
		t.Errorf("raw controls in %q", all)
	}
	var back Document
	if err := json.Unmarshal([]byte(out.String()), &back); err != nil || back.Errors[0].Message != text {
		t.Errorf("JSON changed the text: %v, %+v", err, back)
	}
}

func TestQueueKeepsOrderAndWhatWasDecided(t *testing.T) {
	properties := []*frontend.Property{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}, {Name: "e", Refused: &frontend.Error{}}}
	var got []string
	q := NewQueue(properties, func(r verdict.Result) { got = append(got, r.Property.Name+" "+string(r.Verdict)) })
	q.Add(verdict.Result{Property: properties[1], Verdict: verdict.False})
	q.Add(verdict.Result{Property: properties[3], Verdict: verdict.True})
	q.Add(verdict.Result{Property: properties[0], Verdict: verdict.True})
	want := []string{"a true", "b false", "c inconclusive", "d true", "e unsupported"}
	if !slices.Equal(got, want[:2]) {
		t.Errorf("before the end: %v", got)
	}
	if all := q.Close("out of time"); !slices.Equal(got, want) || len(all) != 5 || all[2].Reason != "out of time" {
		t.Errorf("at the end: %v", got)
	}
}

func TestHere(t *testing.T) {
	const model = `
int[0,9] a[int[1,3]] = {4, 5, 6}, i = 2;
struct { bool on; int[0,3] n; } s = {true, 3};
bool big() { return a[1] > i; }
process P() { state p, q; init p; }
system P;`
	for formula, want := range map[string]string{
		"AG P.q":                              "P is at p",
		"AG a[i] == 0":                        "i is 2 and a[2] is 5",
		"AG forall (k : int[1,3]) a[k] < 5":   "a[2] is 5",
		"AG (P.p imply !s.on)":                "P is at p and s.on is true",
		"EF s.on && s.n == 3":                 "",
		"E<> s.on && s.n == 3":                "s is {on: true, n: 3}",
		"AG (sum (k : int[1,3]) a[k]) == i":   "a is {4, 5, 6} and i is 2, so the test reads 15 == 2",
		"EF big()":                            "a is {4, 5, 6} and i is 2",
		"AG (K(P, s.on) imply P.q)":           "P is at p",
		"AG !K(P, s.on)":                      "",
		"EF <<P>> F P.q":                      "",
		"AG !deadlock":                        "no step is possible and P is at p",
		"EF (i == 2 ? s.n : a[i + 5]) > a[1]": "i is 2, s.n is 3 and a[1] is 4, so the test reads 3 > 4",
	} {
		m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(model)}}, frontend.Options{Formulas: []string{formula}})
		if err != nil {
			t.Fatal(err)
		}
		start, _ := explicit.New(m).Initial(1)
		if got := Here(m, verdict.Result{Property: m.Properties[0], Trace: &verdict.Trace{States: start, Loop: -1}}); got != want {
			t.Errorf("%s: got %q, want %q", formula, got, want)
		}
	}
}

func TestASweepEndsIfItsPropertiesChange(t *testing.T) {
	var out strings.Builder
	s := NewSweep(console.New(&out, &out).Out, []string{"N"}, [][]int{{1}, {2}, {3}}, false)
	add := func(n int, properties string) error {
		return s.Add(NewRow([]int{n}, []byte(`{"properties": [`+properties+`]}`), 0, nil))
	}
	const p, q = `{"name": "p", "verdict": "true"}`, `{"name": "q", "verdict": "true"}`
	if err := errors.Join(add(1, p+","+q), add(2, "")); err != nil {
		t.Fatal(err)
	}
	if err := add(3, p); err == nil || !strings.Contains(err.Error(), "the properties changed") {
		t.Errorf("got %v", err)
	}
}
