package simulate

import (
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

const relay = `
chan c;
int[0,3] x, y;
process P() { state a, b; init a; trans a -> b { select i : int[1,2]; sync c!; assign x = i; }, b -> a { assign x = 0; }; }
process Q() { state s; init s; trans s -> s { sync c?; }; }
system P, Q;`

func open(t testing.TB, source string) (*Simulator, *strings.Builder) {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(source)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	c := console.New(&out, &out)
	s, err := New(t.Context(), m, c.Out, &report.Diagnostics{To: c.Err, Model: m}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return s, &out
}

// saved returns a run after a trip through a file.
func saved(t testing.TB, s *Simulator, run *verdict.Trace) *tracefile.Trace {
	t.Helper()
	file, err := tracefile.Decode("t.json", tracefile.File{Traces: []tracefile.Entry{{Trace: *tracefile.Name(s.model, run)}}}.Encode())
	if err != nil {
		t.Fatal(err)
	}
	return &file.Traces[0].Trace
}

// played returns a simulator that has obeyed the commands, and what it printed.
func played(t testing.TB, source, keys string) (*Simulator, string) {
	t.Helper()
	s, out := open(t, source)
	if err := s.Interact(strings.NewReader(strings.ReplaceAll(keys, ", ", "\n")), false); err != nil {
		t.Fatal(err)
	}
	return s, out.String()
}

// lasso returns the run of relay that picks 2 for ever.
func lasso(t *testing.T) *tracefile.Trace {
	s, _ := played(t, relay, "2, 1")
	return saved(t, s, s.run.lasso(0))
}

func TestReplayAfterEdits(t *testing.T) {
	for name, c := range map[string]struct {
		edits []string
		want  string
	}{
		"none":               {nil, "the trace fits"},
		"reordering":         {[]string{"P, Q;", "Q, P;", "state a, b", "state b, a", "x, y", "y, x"}, "the trace fits"},
		"a lost variable":    {[]string{"x, y", "x"}, "has lost them: y\nthe trace fits"},
		"a renamed select":   {[]string{"select i", "select k", "x = i", "x = k"}, "the trace fits"},
		"a new hidden trap":  {[]string{"x, y", "x, y, z", "int[1,2];", "int[1,2], j : int[0,1];", "x = i", "x = i, z = 1 - j", "assign x = 0", "guard z == 0; assign x = 0"}, "the trace fits"},
		"a new counter":      {[]string{"x, y", "x, y, z", "x = 0", "x = 0, z++"}, "step 2 does not fit: P b -> a: after it, the loop does not close"},
		"another start":      {[]string{"x, y", "x, y = 1"}, "the first state does not fit: y is 1, but the trace has 0"},
		"another update":     {[]string{"x = i", "x = i + 1"}, "step 1 does not fit: P a -> b (i=2), sends c to Q s -> s: after it, x is 3, but the trace has 2"},
		"a new guard":        {[]string{"assign x = 0", "guard x == 1; assign x = 0"}, "step 2 does not fit: P b -> a: it is not enabled"},
		"a redirected edge":  {[]string{"b -> a", "b -> b"}, "P has no edge from b to a"},
		"a renamed receiver": {[]string{"Q", "R"}, "the model has no agent Q"},
		"a new fault":        {[]string{"x = 0", "x = 4"}, "where the model has a fault: m.mas:4:"},
	} {
		s, out := open(t, strings.NewReplacer(c.edits...).Replace(relay))
		if fits := s.Replay(lasso(t)); fits != strings.Contains(c.want, "fits") || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: fits is %v; want %q in\n%s", name, fits, c.want, out)
		}
		if err := s.machine.Replay(s.Run()); err != nil {
			t.Errorf("%s: what is left is no run: %v", name, err)
		}
	}
}

func TestRandomRunStopsAtAFault(t *testing.T) {
	s, out := open(t, "int[0,2] n; process P() { state s; init s; trans s -> s { assign n++; }; } system P;")
	if !s.Random(10) || len(s.Run().Steps) != 2 || !strings.Contains(out.String(), "fault: ") {
		t.Errorf("after %d steps:\n%s", len(s.Run().Steps), out)
	}
}
