package export_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export"
	"github.com/symabs/symabs/internal/export/peer"
	"github.com/symabs/symabs/internal/reference/oracle"
)

func peerSubjects(t *testing.T) []subject {
	if !*full {
		return fromFiles(t, "testdata/operators.mas", "testdata/loops.mas", "testdata/large/alike.mas", "../../testdata/cases/logic/many_starts.mas")
	}
	return append(fromFiles(t, "testdata/*.mas", "testdata/large/*.mas", "../../testdata/cases/*/*.mas", "../../benchmarks/families/*.mas",
		"../../../shared/models/*.xml"), fromSeeds(40)...)
}

// An expectation is what the interpreter says that a peer must find.
type expectation struct {
	model     *frontend.Model
	states    int64
	faulty    bool
	stepFault bool // the fault is not only in an invariant
	holding   []*frontend.Property
	violated  []*frontend.Property
}

// expect drops the model's fairness, under which no invariant would be exported.
func expect(o *oracle.Oracle) expectation {
	m := *o.Model
	m.Fairness, m.Properties = nil, nil
	e := expectation{model: &m, states: int64(o.Graph.Len()), faulty: len(o.Graph.Faults) > 0}
	e.stepFault = e.faulty
	for _, p := range o.Model.Properties {
		atom := oracle.Invariant(p)
		if atom == nil {
			continue
		}
		holds := true
		for _, s := range o.States {
			value, fault := o.Machine.Eval(atom, s)
			e.faulty, holds = e.faulty || fault != nil, holds && (fault != nil || value != 0)
		}
		if m.Properties = append(m.Properties, p); holds {
			e.holding = append(e.holding, p)
		} else {
			e.violated = append(e.violated, p)
		}
	}
	return e
}

func (e expectation) violatedNames() []string {
	var names []string
	for _, p := range e.violated {
		names = append(names, p.Name)
	}
	slices.Sort(names)
	return names
}

func run(t *testing.T, c *peer.Checker, m frontend.Model, properties []*frontend.Property) peer.Report {
	t.Helper()
	m.Properties = properties
	dir := t.TempDir()
	args, err := c.Build(t.Context(), dir, []byte(exported(t, &m, c.Target)), peer.Options{Testing: true, States: 1 << 18, Bits: 32 * len(m.Cells)})
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput() // a violation makes Rumur's exit code 1
	report := c.Read(string(out))
	if !report.Complete {
		t.Fatalf("%s did not finish: %v\n%.3000s", c.Name, err, out)
	}
	return report
}

func onSubjects(t *testing.T, c *peer.Checker, check func(*testing.T, expectation)) {
	if err := c.Missing(); err != nil {
		t.Skipf("not compared with %s: %v", c.Name, err)
	}
	t.Parallel()
	for _, s := range peerSubjects(t) {
		t.Run(s.name, func(t *testing.T) { check(t, expect(s.explore(t, 500_000))) })
	}
}

func TestSpinAgreesWithTheInterpreter(t *testing.T) {
	onSubjects(t, peer.Spin, func(t *testing.T, e expectation) {
		if strings.Contains(exported(t, e.model, export.Promela), "Spin counts one state more") {
			e.states++
		}
		violated := e.violatedNames()
		got := run(t, peer.Spin, *e.model, e.model.Properties)
		if got.States != e.states || got.Faulty != e.faulty || !slices.Equal(got.Violated, violated) {
			t.Errorf("got %+v, want %d states, faulty %v, violated %v", got, e.states, e.faulty, violated)
		}
	})
}

// Rumur stops at a violated invariant, so each false one gets a run of its own.
func TestRumurAgreesWithTheInterpreter(t *testing.T) {
	onSubjects(t, peer.Rumur, func(t *testing.T, e expectation) {
		got := run(t, peer.Rumur, *e.model, e.holding)
		if got.States != e.states || got.Violated != nil {
			t.Errorf("got %+v, want %d states and no violation", got, e.states)
		}
		faulty := got.Faulty
		for i, p := range e.violated {
			if got = run(t, peer.Rumur, *e.model, e.violated[i:i+1]); !slices.Equal(got.Violated, []string{p.Name}) {
				t.Errorf("got %+v, want %s violated", got, p.Name)
			}
			faulty = faulty || got.Faulty
		}
		// A fault in a false invariant can lie beyond its first violation.
		if faulty != e.faulty && (faulty || e.stepFault || e.violated == nil) {
			t.Errorf("faulty is %v, want %v", faulty, e.faulty)
		}
	})
}
