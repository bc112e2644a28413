package fuse

import (
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

// The cells of the spelt model below. There P is at ab or c, and its part is b or a, in that order.
const (
	x = iota
	atP
	atWatcher
	atOther
	part
)

const watched = `bool x;
	process P() { state a, b, c; init b; trans a -> c { }, b -> a { }; }
	process Watcher() { state s; init s; trans s -> s { }; }
	process Other() { state s; init s; }
	system P, Watcher, Other;
	observe Watcher: x, P; observe Other: Watcher; fairness weak P, Watcher, Other;
	property p: <<Watcher, Other: perfect>> F K(P, Watcher.s);
	abstraction h { fuse P.a, P.b into ab; }`

func spell(t *testing.T, text string) *Spelling {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := Spell(m, m.Abstractions)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestThePartIsSeenWithTheLocation(t *testing.T) {
	s := spell(t, watched)
	for m, want := range map[*frontend.Model][][]int{
		s.Model:  {{atP, part}, {x, atP, atWatcher, part}, {atWatcher, atOther}},
		s.source: {{atP}, {x, atP, atWatcher}, {atWatcher, atOther}},
	} {
		for i, a := range m.Agents {
			if !slices.Equal(a.Observes, want[i]) {
				t.Errorf("%s observes %v, want %v", a.Name, a.Observes, want[i])
			}
		}
	}
}

func TestEachModelNamesItsOwnAgents(t *testing.T) {
	s := spell(t, watched)
	for _, m := range []*frontend.Model{s.Model, s.source} {
		can := m.Properties[0].Formula
		knows, test := can.Args[0].Args[0], tree.Atoms(m.Properties[0])[0]
		if !slices.Equal(m.WeaklyFair, m.Agents) || !slices.Equal(can.Group, m.Agents[1:]) || !slices.Equal(knows.Group, m.Agents[:1]) ||
			test.Agent != m.Agents[1] || m.Cells[atWatcher].Agent != m.Agents[1] || can.Information != frontend.Perfect {
			t.Errorf("the model with %d cells has an agent of the other", len(m.Cells))
		}
	}
}

func TestTwinsAreRunsOfTheSource(t *testing.T) {
	twin := func(state ...int) []verdict.Twin {
		return []verdict.Twin{{Agents: []int{2}, Trace: &verdict.Trace{States: []verdict.State{state}}}}
	}
	got := spell(t, watched).result(verdict.Result{Twins: twin(1, 0, 0, 0, 0)}, nil).Twins
	if diff := cmp.Diff(twin(1, 1, 0, 0), got); diff != "" {
		t.Error(diff)
	}
}

// when gives the conditions for pairs of a cell and a value.
func when(pairs ...int) (all []verdict.Condition) {
	for pair := range slices.Chunk(pairs, 2) {
		all = append(all, verdict.Condition{Cell: pair[0], Value: pair[1]})
	}
	return all
}

func TestRulesAskForLocationsOfTheSource(t *testing.T) {
	const a, b, c = 0, 1, 2
	s, watcher, fromB := spell(t, watched), verdict.Move{Agent: 1}, verdict.Move{Edge: 1}
	for name, test := range map[string]struct {
		move  verdict.Move
		spelt []verdict.Condition
		want  [][]verdict.Condition
	}{
		"no condition":     {watcher, nil, [][]verdict.Condition{nil}},
		"a plain location": {watcher, when(atP, 1, x, 1), [][]verdict.Condition{when(atP, c, x, 1)}},
		"a fused location": {watcher, when(x, 1, atP, 0), [][]verdict.Condition{when(x, 1, atP, a), when(x, 1, atP, b)}},
		"with its part":    {watcher, when(atP, 0, x, 0, part, 0), [][]verdict.Condition{when(atP, b, x, 0)}},
		"a part alone":     {watcher, when(part, 1), [][]verdict.Condition{when(atP, a)}},
		"0 is elsewhere":   {watcher, when(part, 0), [][]verdict.Condition{when(atP, b), when(atP, c)}},
		"the mover's own":  {fromB, when(atP, 0), [][]verdict.Condition{when(atP, b)}},
		"never":            {fromB, when(part, 1), nil},
	} {
		want := &verdict.Strategy{}
		for _, conditions := range test.want {
			want.Rules = append(want.Rules, verdict.Rule{Move: test.move, When: conditions})
		}
		spelt := &verdict.Strategy{Rules: []verdict.Rule{{Move: test.move, When: test.spelt}}}
		if diff := cmp.Diff(want, s.result(verdict.Result{Strategy: spelt}, nil).Strategy); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestRulesDoNotExplode(t *testing.T) {
	s := spell(t, `process P(const int[1,60] i) { state a, b; init a; trans a -> b { }; } system P;
		abstraction h { fuse P.a, P.b into ab; }`)
	var rule verdict.Rule
	for _, a := range s.Model.Agents {
		rule.When = append(rule.When, when(a.Cell, 0)...)
	}
	if got := s.strategy(&verdict.Strategy{Rules: []verdict.Rule{rule}}); !got.More || len(got.Rules) != 1+maxAdded {
		t.Errorf("%d rules, and More is %v", len(got.Rules), got.More)
	}
}

func TestClocksAreCarriedThrough(t *testing.T) {
	s := spell(t, `process P() { clock x, y; state a { x <= 1 }, b; init a; trans a -> b { }; } system P;
		property p: EF P.b && P.x > 1;
		abstraction h { fuse P.a, P.b into ab; remove P.y; }`)
	m := s.Model
	if !m.Timed || !m.Properties[0].Timed || m.Clocks[0].Agent != m.Agents[0] || s.source.Clocks[0].Agent != s.source.Agents[0] {
		t.Errorf("the spelt model has lost its time, or shares the owners of its clocks: %+v", m)
	}
	if got := s.Use[0].Hides[0].Clocks; !slices.Equal(got, []int{1}) {
		t.Errorf("the clocks %v are removed", got)
	}
	half := big.NewRat(1, 2)
	run := s.trace(&verdict.Trace{States: []verdict.State{{0, 0}}, Delays: []*big.Rat{half}, Clocks: [][]*big.Rat{{half, half}}})
	if run.Delays[0] != half || run.Clocks[0][1] != half {
		t.Errorf("the run has the delays %v and the clocks %v", run.Delays, run.Clocks)
	}
}
