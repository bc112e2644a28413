package export_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/verdict"
)

// The SMV text needs no compiler, so this is also the broad test of the grounding that all targets
// share: it compares every state, every transition, the faults and the CTL verdicts.
func TestSMVHasTheModelsGraph(t *testing.T) {
	subjects := fromFiles(t, "testdata/*.mas", "../../testdata/cases/*/*.mas", "../../benchmarks/families/*.mas")
	limit := 2000
	if *full {
		subjects, limit = append(subjects, fromFiles(t, "../../../shared/models/*.xml")...), 70_000
	}
	for _, s := range append(subjects, fromSeeds(150)...) {
		t.Run(s.name, func(t *testing.T) {
			o := s.explore(t, limit)
			var text strings.Builder
			if err := export.Write(t.Context(), &text, o.Model, export.SMV, export.Options{}); err != nil && strings.Contains(err.Error(), "the target has no loops") {
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			module := readSMV(text.String())
			g := module.explore()
			if module.bounds != nil && slices.Contains(g.holds(module.bounds), 0) {
				t.Error("an inferred bound fails")
			}
			compareGraphs(t, o, g)
			compareVerdicts(t, o, module, g)
		})
	}
}

func compareGraphs(t *testing.T, o *oracle.Oracle, g *smvGraph) {
	if len(g.states) != o.Graph.Len() || g.initial != o.Graph.Initial {
		t.Fatalf("%d states, %d of them initial; want %d and %d", len(g.states), g.initial, o.Graph.Len(), o.Graph.Initial)
	}
	numbers := make([]int, len(o.States))
	for i, s := range o.States {
		var values []int
		for k, c := range o.Model.Cells {
			if c.Lo < c.Hi {
				values = append(values, s[k])
			}
		}
		var ok bool
		if numbers[i], ok = g.numbers[fmt.Sprint(values)]; values != nil && (!ok || (i < g.initial) != (numbers[i] < g.initial)) {
			t.Fatalf("state %v is missing, or initial in only one", s)
		}
	}
	for i, successors := range o.Graph.Next {
		if len(successors) == 0 {
			successors = []int{i}
		}
		var want []int
		for _, k := range successors {
			want = append(want, numbers[k])
		}
		slices.Sort(want)
		if got := slices.Compact(slices.Sorted(slices.Values(g.next[numbers[i]]))); !slices.Equal(got, want) {
			t.Fatalf("state %v steps to %v, want %v", o.States[i], got, want)
		}
	}
}

func compareVerdicts(t *testing.T, o *oracle.Oracle, module *smvModule, g *smvGraph) {
	passes := func(spec smvSpec) bool {
		holds := g.holds(spec.body)
		if spec.kind == "CTLSPEC" {
			holds = holds[:g.initial]
		}
		return !slices.Contains(holds, 0)
	}
	faulty := len(o.Graph.Faults) > 0
	var visit func(*frontend.Formula)
	note := func(e *frontend.Expr) {
		faulty = faulty || slices.ContainsFunc(o.States, func(s verdict.State) bool {
			_, fault := o.Machine.Eval(e, s)
			return fault != nil
		})
	}
	visit = func(f *frontend.Formula) {
		if f.Op == frontend.Atom {
			note(f.Expr)
		}
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	for _, e := range o.Model.Fairness {
		note(e)
	}
	for _, p := range o.Model.Properties {
		spec, ok := module.specs["property_"+p.Name]
		if !ok {
			continue
		}
		if visit(p.Formula); spec.kind == "LTLSPEC" || len(o.Model.Fairness) > 0 || faulty {
			continue
		}
		if got, want := passes(spec), o.Check(p).Verdict; fmt.Sprint(got) != string(want) {
			t.Errorf("%s is %v, want %s", p.Name, got, want)
		}
	}
	spec, ok := module.specs["no_fault"]
	if got := ok && !passes(spec); got != faulty {
		t.Errorf("faulty is %v, want %v", got, faulty)
	}
	if got, want := len(module.specs)-number(ok), len(o.Model.Properties)-len(export.Omitted(o.Model, export.SMV)); got != want {
		t.Errorf("%d properties, want %d", got, want)
	}
}
