package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

// A stage is a model for which results are made by hand.
type stage struct {
	*testing.T
	*frontend.Model
}

func newStage(t *testing.T) stage {
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(`
int[0,9] a[8]; bool on; struct { bool x, y; } s[2]; chan c[int[1,20]];
process P() {
  int[0,40] n; state p, q; init p;
  trans p -> q { select v : int[1,20]; sync c[v]!; }, p -> p { assign n = 1; }, p -> p { guard on; assign n = 2; }, q -> p { };
}
process Q() { state r; init r; }
system P, Q;
property f: AG on;`)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return stage{t, m}
}

func (s stage) cell(name string) int {
	return slices.IndexFunc(s.Cells, func(c frontend.Cell) bool { return c.Name == name })
}

// start returns a run of no steps in which some cells are 1.
func (s stage) start(set ...string) *verdict.Trace {
	states, _ := explicit.New(s.Model).Initial(1)
	for _, name := range set {
		states[0][s.cell(name)] = 1
	}
	return &verdict.Trace{States: states, Loop: -1}
}

// prints compares the lines below the verdict.
func (s stage) prints(r verdict.Result, columns int, want string) {
	s.Helper()
	var out strings.Builder
	r.Property = s.Properties[0]
	(&Results{To: console.New(&out, &out).Out, Model: s.Model, Columns: columns}).Print(r)
	if got := out.String()[strings.Index(out.String(), "\n"):]; got != want+"\n" {
		s.Errorf("got:%swant:%s", got, want)
	}
}

func TestStrategy(t *testing.T) {
	s := newStage(t)
	rules := []verdict.Rule{{Move: verdict.Move{Edge: 2}, When: []verdict.Condition{{Cell: s.cell("on"), Value: 1}, {Cell: s.cell("Q")}}}}
	for v := 1; v <= 20; v++ {
		rules = append(rules, verdict.Rule{Move: verdict.Move{Select: []int{v}}, When: []verdict.Condition{{Cell: s.cell("P.n"), Value: v + 1}}})
	}
	rules = append(rules, verdict.Rule{Move: verdict.Move{Edge: 1}}, verdict.Rule{Move: verdict.Move{Edge: 3}})
	s.prints(verdict.Result{Strategy: &verdict.Strategy{Rules: rules, More: true}}, 0, `
  strategy from the start, each member takes its first move whose condition and guard hold
    member  when               takes
    P       on == true && Q.r  p -> p  { guard on; assign n = 2; }
    P       n == k             p -> q (v=k-1)  c[v]!  for k = 2..21
    P       otherwise          p -> p  { assign n = 1; }
    P       always             q -> p
  note the strategy has further rules, which could not be listed`)
	s.prints(verdict.Result{Strategy: &verdict.Strategy{}}, 0, `
  strategy from the start, no member ever has a choice that matters`)
	s.prints(verdict.Result{Strategy: &verdict.Strategy{More: true}}, 0, `
  strategy there is one from the start, but its rules could not be listed`)
}

func TestTwins(t *testing.T) {
	s := newStage(t)
	twin := s.start("a[0]", "a[1]", "a[2]", "a[3]", "a[4]", "a[5]", "a[6]", "on")
	s.prints(verdict.Result{Trace: s.start(), Twins: []verdict.Twin{
		{Agents: []int{0, 1}, Trace: twin}, {Agents: []int{1}, Trace: s.start("P")}, {Agents: []int{0}},
	}}, 0, `
  here on is false
  alike P and Q together cannot tell two initial states apart
    they differ in  run    twin
    on              false  true
    a[0]            0      1
    a[1]            0      1
    a[2]            0      1
    a[3]            0      1
    a[4]            0      1
    ... 2 more differences
  then Q cannot tell that from an initial state in which on is false, a[0] is 0, a[1] is 0 and 6 more`)

	twin = s.start()
	twin.States = append(twin.States, s.start("P.n").States[0])
	twin.Steps = []verdict.Step{{Moves: []verdict.Move{{Edge: 1}}, Channel: -1}}
	r := verdict.Result{Trace: s.start(), Twins: []verdict.Twin{{Agents: []int{1}, Trace: twin}}}
	const rest = `
  here on is false
  alike Q cannot tell the two last states apart
    they differ in  run  twin
    P.n             0    1`
	s.prints(r, 59, `
  the run, which takes no step  |  its twin
                                |  1  P  p -> p  {P.n = 1}`+rest)
	s.prints(r, 57, `
  the run, which takes no step
  its twin
  1  P  p -> p  {P.n = 1}`+rest)
}

func TestLongLinesAreBrokenAndStayLevel(t *testing.T) {
	line := func(spans ...string) (line []console.Span) {
		for _, text := range spans {
			line = append(line, console.Plain.Of(text))
		}
		return line
	}
	var out strings.Builder
	printBeside(console.New(&out, &out).Out, 67,
		column{line("  1  sends a long message", " to somebody else"), line("  2  x")},
		column{line("  1  y"), line("  2 ", " one span of more words than would fit on any line"), line("  3  z")})
	const want = `  1  sends a long message         |  1  y
       to somebody else           |
  2  x                            |  2  one span of more words than
                                  |       would fit on any line
                                  |  3  z
`
	if out.String() != want {
		t.Errorf("got:\n%swant:\n%s", &out, want)
	}
}

func TestViewGoesByWholeParts(t *testing.T) {
	s := newStage(t)
	var seen view
	for _, name := range strings.Fields("a[0] a[1] a[3] a[4] a[5] a[6] on s[0].y s[1].x s[1].y P P.n") {
		seen = append(seen, s.cell(name))
	}
	slices.Sort(seen)
	const want = "a[0], a[1], a[3..6], on, s[0].y, s[1], the location of P, P.n"
	if got := strings.Join(seen.names(s.Model), ", "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
