package abstraction_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// example loads a model of the examples folder, with more text added to it.
func example(t testing.TB, name string, defines map[string]int, more string) *frontend.Model {
	t.Helper()
	text, err := os.ReadFile("../examples/" + name)
	if err != nil {
		t.Fatal(err)
	}
	m, err := frontend.Parse([]frontend.File{{Name: name, Data: text}, {Name: "more.mas", Data: []byte(more)}}, frontend.Options{Defines: defines})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func first(t testing.TB, m *frontend.Model, o abstraction.Options) verdict.Result {
	t.Helper()
	for r, err := range abstraction.Check(t.Context(), m, m.Properties[:1], o) {
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	t.Fatal("no result")
	return verdict.Result{}
}

func TestEveryCountOfThePaper(t *testing.T) {
	file, err := os.ReadFile("../testdata/tables.tsv")
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(file)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) != 1+228 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		voters, _ := strconv.Atoi(row[1])
		candidates, _ := strconv.Atoi(row[2])
		m := example(t, "postal.mas", map[string]int{"NV": voters, "NC": candidates}, "")
		var got *big.Int
		if name, side, abstract := strings.Cut(row[3], "-"); abstract {
			got, err = abstraction.Count(t.Context(), m, abstraction.Options{
				Use:  map[string][]*frontend.Abstraction{"A1": m.Abstractions[:1], "A2": m.Abstractions[1:], "A3": m.Abstractions}[name],
				Side: map[string]abstraction.Side{"may": abstraction.May, "must": abstraction.Must}[side],
			})
		} else {
			got, err = symbolic.Count(t.Context(), m, symbolic.Options{})
		}
		if err != nil || got.String() != row[4] {
			t.Errorf("%v: got %v, %v", row[:5], got, err)
		}
	}
}

func TestTableOneOfThePaper(t *testing.T) {
	m := example(t, "asv.mas", nil, "")
	cells, err := m.Lookup("Voter.x")
	if err != nil {
		t.Fatal(err)
	}
	domains, err := abstraction.Domains(t.Context(), m, cells, abstraction.DomainOptions{Combined: true})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, d := range domains {
		got = append(got, fmt.Sprint(m.Agents[0].Locations[d.At[0].Location].Name, " ", m.Agents[1].Locations[d.At[1].Location].Name, " ", d.Values))
	}
	want := []string{"idle idle [[0]]", "voted idle [[1] [2] [3]]", "obeyed halt [[1] [2] [3]]", "disobeyed halt [[1] [2] [3]]"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAutoDoesAsWellAsThePaperAndCanBePasted(t *testing.T) {
	size := map[string]int{"NV": 8}
	m := example(t, "postal.mas", size, "")
	auto, paper := first(t, m, abstraction.Options{}), first(t, m, abstraction.Options{Use: m.Abstractions})
	if auto.Verdict != verdict.True || auto.DecidedOn != verdict.May || auto.States.Cmp(paper.States) > 0 {
		t.Fatalf("auto: %s on %s with %v states; the paper's abstractions have %v", auto.Verdict, auto.DecidedOn, auto.States, paper.States)
	}
	m = example(t, "postal.mas", size, auto.Found)
	if pasted := first(t, m, abstraction.Options{Use: m.Abstractions[2:]}); pasted.Verdict != verdict.True || pasted.States.Cmp(auto.States) > 0 {
		t.Errorf("pasted back, %s gives %s with %v states", auto.Found, pasted.Verdict, pasted.States)
	}
}

func TestTheLosslessAbstractionHasThePapersStates(t *testing.T) {
	m := example(t, "postal.mas", map[string]int{"NV": 5}, "")
	if got, err := abstraction.Count(t.Context(), m, abstraction.Options{}); err != nil || got.Int64() != 42075 {
		t.Errorf("Count = %v, %v; want the 42075 of A1 and A2", got, err)
	}
}

func TestInconclusiveNamesTheStepAndTheVariable(t *testing.T) {
	m := example(t, "postal.mas", nil, "abstraction blind { remove buff_mail, Voter.mem_sg; }")
	r := first(t, m, abstraction.Options{Use: m.Abstractions[2:]})
	if r.Verdict != verdict.Inconclusive || !strings.Contains(r.Reason, "waits -> has") || !cmp.Equal(r.Restore, []string{"buff_mail"}) || !r.Trace.Spurious {
		t.Errorf("%s: %q; bring back %v", r.Verdict, r.Reason, r.Restore)
	}
}

func TestClashesHaveAPosition(t *testing.T) {
	for _, more := range []string{
		"\nabstraction B { merge Voter.mem_sg into bool signed = mem_sg; }",
		"abstraction B { merge sh_sg into bool z = sh_sg; }\nabstraction C { merge sh_vt into bool z = sh_vt > 0; }",
	} {
		m := example(t, "postal.mas", nil, more)
		var clash *frontend.Error
		if _, err := abstraction.Count(t.Context(), m, abstraction.Options{Use: m.Abstractions}); !errors.As(err, &clash) ||
			clash.Pos.File != "more.mas" || clash.Pos.Line != 2 || !strings.Contains(clash.Message, "clashes") {
			t.Errorf("%s: %v", more, err)
		}
	}
}

func BenchmarkBallotStuffing(b *testing.B) {
	for _, c := range []struct {
		name   string
		voters int
		use    int
	}{{"declared", 50, 2}, {"declared", 100, 2}, {"auto", 100, 0}, {"declared", 200, 2}} {
		b.Run(fmt.Sprint(c.voters, "/", c.name), func(b *testing.B) {
			m, monitor := example(b, "postal.mas", map[string]int{"NV": c.voters}, ""), &symbolic.Monitor{}
			for b.Loop() {
				if r := first(b, m, abstraction.Options{Use: m.Abstractions[:c.use], Engine: symbolic.Options{Monitor: monitor}}); r.Verdict != verdict.True {
					b.Fatalf("the verdict is %s", r.Verdict)
				}
			}
			b.ReportMetric(float64(monitor.Stats().PeakBytes)/1e6, "peak-MB")
		})
	}
}
