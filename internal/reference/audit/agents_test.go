package audit

import (
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// Q watches the counter, and can move only while it is below a bound.
func watched(t *testing.T, bound, more string) *frontend.Model {
	q := "process Q() { state s; init s; trans s -> s { guard n < " + bound + "; }; } system P, Q; observe Q: n;"
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(strings.Replace(counter, "system P;", q, 1) + more)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func expect(t *testing.T, m *frontend.Model, r verdict.Result, failure string) {
	t.Helper()
	r.Property = m.Properties[0]
	if _, err := audited(t.Context(), m, r); (err == nil) != (failure == "") || err != nil && !strings.Contains(err.Error(), failure) {
		t.Errorf("%s: got %v, want the failure %q", r.Property.Text, err, failure)
	}
}

func TestALoopIsWeaklyFair(t *testing.T) {
	for bound, failure := range map[string]string{"2": "", "3": "not fair to Q"} {
		m := watched(t, bound, "fairness weak P; fairness weak Q; property p: EG n < 3;")
		expect(t, m, verdict.Result{Verdict: verdict.True, Trace: run(m, 0, 0, 1, 2)}, failure)
	}
}

func TestOnePathTellsNothingOfAGroup(t *testing.T) {
	for _, text := range []string{"K(P, n == 0)", "AG CK({P, Q}, n < 2)", "<<P>> G n < 2"} {
		m := watched(t, "3", "property p: "+text+";")
		expect(t, m, verdict.Result{Verdict: verdict.False, Trace: run(m, -1, 0, 1)}, "")
	}
}

func TestTwinsReplayAndLookAlike(t *testing.T) {
	const p, q = 0, 1
	m := watched(t, "3", "property p: CK({P, Q}, n == 0);")
	twin := func(agent int, values ...int) verdict.Twin {
		return verdict.Twin{Agents: []int{agent}, Trace: run(m, -1, values...)}
	}
	for failure, twins := range map[string][]verdict.Twin{
		"":                               {twin(p, 0, 1), twin(q, 0, 1, 2, 0, 1)},
		"Q can tell twin 1":              {twin(q, 0, 1)},
		"Q can tell twin 2":              {twin(p, 0, 1), twin(q, 0)},
		"in twin 1, step 1 does not fit": {twin(p, 0, 2)},
	} {
		expect(t, m, verdict.Result{Verdict: verdict.False, Trace: run(m, -1, 0), Twins: twins}, failure)
	}
}
