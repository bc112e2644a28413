package abstraction_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/verdict"
)

var (
	writeNetworks = flag.Uint64("write.networks", 20, "how many random networks to write")
	writeSeed     = flag.Uint64("write.seed", 0, "the first of them")
)

// A writing is one way to call Write.
type writing struct {
	side   abstraction.Side
	level  abstraction.Level
	format abstraction.Format
	auto   bool
}

func (w writing) options(m *frontend.Model) abstraction.Options {
	o := abstraction.Options{Side: w.side, Level: w.level}
	if !w.auto {
		o.Use = m.Abstractions
	}
	return o
}

func (w writing) write(t *testing.T, m *frontend.Model) (string, *frontend.Model, error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // a hang must name its case
	defer cancel()
	text, err := abstraction.Write(ctx, m, w.format, w.options(m))
	if err != nil {
		return "", nil, err
	}
	written, err := frontend.Parse([]frontend.File{{Name: "written", Data: text}}, frontend.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return string(text), written, nil
}

// judge writes a small model, counts its states with the interpreter, and tests on the interpreter
// what its comments claim of each property.
func (w writing) judge(t *testing.T, m *frontend.Model) error {
	t.Helper()
	text, written, err := w.write(t, m)
	if err != nil {
		return err
	}
	abstract, err := oracle.New(written, 5000)
	if errors.Is(err, explicit.ErrLimit) {
		return nil
	} else if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	if want, err := abstraction.Count(t.Context(), m, w.options(m)); err != nil || want.Cmp(big.NewInt(int64(abstract.Graph.Count()))) != 0 {
		return fmt.Errorf("%d states, want %v, %w\n%s", abstract.Graph.Count(), want, err, text)
	}
	concrete, err := oracle.New(m, 5000)
	if err != nil {
		return nil //nolint:nilerr // too large to judge
	}
	remarks := regexp.MustCompile(`// (.*)\nproperty (\w+):|<comment>(\w+)\. (.*)</comment>`).FindAllStringSubmatch(text, -1)
	if len(remarks) != len(written.Properties) {
		t.Fatalf("%d remarks on %d properties\n%s", len(remarks), len(written.Properties), text)
	}
	for i, match := range remarks {
		name, remark := match[2]+match[3], match[1]+match[4]
		got := abstract.Check(written.Properties[i]).Verdict
		want := concrete.Check(m.Properties[slices.IndexFunc(m.Properties, func(p *frontend.Property) bool { return p.Name == name })]).Verdict
		excused := want == verdict.Error && strings.Contains(remark, "unless")
		claimed := strings.Contains(remark, "is "+string(got)+" here") || strings.Contains(remark, "same answer")
		if claimed && got != want && got != verdict.Error && !excused {
			return fmt.Errorf("%s is %s as written, but %s concretely\n%s", name, got, want, text)
		}
	}
	return nil
}

func loadForWriting(t *testing.T, defines map[string]int, paths ...string) *frontend.Model {
	t.Helper()
	m, err := frontend.Load(paths, frontend.Options{Defines: defines})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func writings() (all []writing) {
	for _, side := range []abstraction.Side{abstraction.May, abstraction.Must} {
		all = append(all, writing{side: side}, writing{side: side, format: abstraction.XML},
			writing{side: side, level: abstraction.System}, writing{side: side, auto: true})
	}
	return all
}

func TestWriteCases(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/cases/abstraction/*.mas")
	for _, path := range append(paths, "../examples/asv.mas", "../examples/postal.mas") {
		m := loadForWriting(t, nil, path)
		if len(m.Abstractions) > 1 && !strings.Contains(path, "postal") {
			m.Abstractions = m.Abstractions[:1] // they are alternatives
		}
		for _, w := range writings() {
			if len(m.Abstractions) == 0 && !w.auto {
				continue
			}
			if err := w.judge(t, m); err != nil {
				t.Errorf("%s, %+v: %v", path, w, err)
			}
		}
	}
}

func TestWritePostal(t *testing.T) {
	for _, voters := range []int{1, 4, 9} {
		m := loadForWriting(t, map[string]int{"NV": voters}, "../examples/postal.mas")
		for _, w := range []writing{{side: abstraction.May}, {side: abstraction.Must, format: abstraction.XML}} {
			text, written, err := w.write(t, m)
			if err != nil {
				t.Fatal(err)
			}
			if strings.Contains(text, "mem_vt") || strings.Contains(text, "some_") || len(written.Properties) != 2 ||
				written.Agents[voters-1].Name != fmt.Sprintf("Voter(%d)", voters) {
				t.Errorf("want one Voter template with no mem_vt and no choices, and both properties:\n%s", text)
			}
		}
	}
}

func TestWriteAuthorsModels(t *testing.T) {
	const folder = "../../shared/paper/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the authors' files are not there")
	}
	for _, name := range []string{"c_2_2.xml", "c_5_3.xml"} {
		m := loadForWriting(t, nil, folder+name, folder+"queries.q", folder+"abstractions.mas")
		for _, side := range []abstraction.Side{abstraction.May, abstraction.Must} {
			_, written, err := writing{side: side, format: abstraction.XML}.write(t, m)
			if err != nil {
				t.Fatal(err)
			}
			for i, l := range m.Agents[0].Locations {
				if got := written.Agents[0].Locations[i]; got.Name != l.Name || *got.Point != *l.Point {
					t.Errorf("%s: %s at %v has become %s at %v", name, l.Name, l.Point, got.Name, got.Point)
				}
			}
		}
	}
}

func TestWriteRefuses(t *testing.T) {
	const picks = "state a, b; init a; trans a -> b { select v : int[0,1]; assign x = v; }, "
	for want, text := range map[string]string{
		"lower priority": "process P() { bool x; " + picks + "b -> a { guard x; }; } process Q() { state a; init a; } system Q < P; abstraction h { remove P.x; }",
		"must agree": "bool x; chan c; process P() { " + picks + "b -> b { guard x; sync c!; }; }" +
			"process Q() { state a; init a; trans a -> a { guard !x; sync c?; }; } system P, Q; abstraction h { remove x; }",
		"this invariant": "bool x; process P() { " + picks + "b -> a { }; } process Q() { state a { !x }; init a; } system P, Q; abstraction h { remove x; }",
		"first value":    "bool x, y; process P() { state a; init a; } system P; initially x == y; abstraction h { remove x; }",
	} {
		m, err := randnet.Load(text)
		if err != nil {
			t.Fatal(err)
		}
		_, _, err = writing{side: abstraction.May}.write(t, m)
		if refusal, ok := errors.AsType[*frontend.Error](err); !ok || refusal.Pos.Line != 1 || !strings.Contains(refusal.Message, want) {
			t.Errorf("got %v, want a refusal with a position and %q", err, want)
		}
	}
}

func TestWriteRandomNetworks(t *testing.T) {
	outcomes, names := map[string]int{}, regexp.MustCompile(`(\S*\d\S* ?|\.\.\.,? ?)+`)
	for seed := *writeSeed; seed < *writeSeed+*writeNetworks; seed++ {
		n, err := randnet.New(seed)
		if err != nil {
			t.Fatal(err)
		}
		for _, w := range writings() {
			outcome := "written"
			if err := w.judge(t, n.Model); err != nil {
				refusal, ok := errors.AsType[*frontend.Error](err)
				if !ok {
					t.Errorf("seed %d, %+v: %v", seed, w, err)
					continue
				}
				outcome = names.ReplaceAllString(refusal.Message, "_ ")
			}
			outcomes[outcome]++
			outcomes[fmt.Sprintf("%+v, written: %t", w, outcome == "written")]++
		}
	}
	for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%6d %s", outcomes[outcome], outcome)
	}
	if tried := len(writings()) * int(*writeNetworks); outcomes["written"] < tried/2 {
		t.Errorf("only %d of %d are written", outcomes["written"], tried)
	}
}

func TestWritePromises(t *testing.T) {
	const (
		picks   = "state a, b, c; init a; trans a -> b { select v : int[0,1]; assign x = v; }, "
		hideX   = "abstraction h { remove P.x; }"
		listens = "process Q() { state s; init s; trans s -> s { sync u?; }; } system P, Q;"
		trap    = "bool jam; process P() { bool x; state a, b, full { !jam }; init a; trans a -> full { sync u!; assign jam = true; }, a -> b { }; }"
	)
	for _, c := range []struct {
		name, model, property, want string
		side                        abstraction.Side
	}{
		{
			name: "an urgent edge that is never taken stays", side: abstraction.Must,
			model: "urgent chan u;" + trap + listens + hideX, property: "E[] P.a", want: "same answer on the concrete model.",
		},
		{
			name: "one with a hidden guard cannot", side: abstraction.Must,
			model: "urgent chan u; process P() { bool x; state a, b, full { false }; init a; trans a -> b { select v : int[0,1]; assign x = v; }," +
				"b -> full { guard x || !x; sync u!; }; }" + listens + "abstraction h { remove P.x at b; }",
			property: "E<> P.b && EF E[] P.b", want: "The urgent edge at random.mas:1:",
		},
		{
			name: "a receiver that stops a broadcast still does", side: abstraction.Must,
			model: "broadcast chan u; process P() { bool x; state a, full { false }; init a; trans a -> full { sync u?; }; }" +
				"process Q() { state s; init s; trans s -> s { sync u!; }; } system P, Q;" + hideX,
			property: "A[] deadlock", want: "same answer on the concrete model.",
		},
		{
			name: "a hidden guard may forbid idling", side: abstraction.May,
			model:    "urgent chan u; process P() { bool x; " + picks + "b -> c { guard x; sync u!; }; }" + listens + hideX,
			property: "P.b --> P.c", want: "which depends on the deadlocks",
		},
		{
			name: "where every state idles, deadlocks add no path", side: abstraction.May,
			model:    "process P() { bool x; " + picks + "b -> c { guard x; }; } system P;" + hideX,
			property: "P.b --> !P.a", want: "true of the concrete model.",
		},
		{
			name: "an until needs no infinite path", side: abstraction.Must,
			model:    "process P() { bool x; " + picks + "b -> c { guard x; }; } system P; abstraction h { remove P.x at b; }",
			property: "E (P.a U P.b)", want: "true of the concrete model.",
		},
		{
			name: "a fault may lie behind a lost edge", side: abstraction.Must,
			model:    "int[0,1] n; process P() { bool x; " + picks + "b -> c { guard x; }, c -> c { assign n++; }; } system P; abstraction h { remove P.x at b; }",
			property: "E (P.a U P.b)", want: "unless the concrete model has a fault, as it may at random.mas:1:",
		},
		{
			name: "or in fairness that is left out", side: abstraction.May,
			model:    "process P() { bool x; " + picks + "b -> c { }; } system P; fairness 1 / P.x;" + hideX,
			property: "AF P.c", want: "unless the concrete model has a fault",
		},
		{
			name: "or in an atom that its neighbour may skip", side: abstraction.May,
			model:    "bool n; process P() { bool x; " + picks + "b -> c { }; } system P;" + hideX,
			property: "(AF P.c || P.a || P.b || P.c) || (1 / n > 0 || EF P.b)", want: "unless the concrete model has a fault",
		},
		{
			name: "a merged variable holds each value that it takes", side: abstraction.May,
			model:    "process P() { bool x; " + picks + "b -> c { }; } system P; abstraction h { merge P.x into int[1,2] w = 6 * x; }",
			property: "AF P.c", want: "int[0,6] w = 0;",
		},
		{
			name: "one that would fault hides that from a property", side: abstraction.Must,
			model:    "process P() { bool x; " + picks + "b -> c { }; } system P; abstraction h { merge P.x into int[0,6] w = 6 / x; }",
			property: "E<> P.w == 0", want: "unless the concrete model has a fault",
		},
		{
			name: "a must-model cannot do without fairness", side: abstraction.Must,
			model:    "process P() { bool x; " + picks + "b -> c { guard x; }; } system P; fairness P.c; abstraction h { remove P.x at b; }",
			property: "E<> P.b", want: "which depends on fairness that is left out",
		},
		{
			name: "a model that loses nothing keeps any formula", side: abstraction.May,
			model:    "process P() { bool x; " + picks + "b -> a { }; } system P;" + hideX,
			property: "AG EF P.a", want: "same answer on the concrete model.",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, err := randnet.Load(c.model + "property p: " + c.property + ";")
			if err != nil {
				t.Fatal(err)
			}
			w := writing{side: c.side}
			if text, _, err := w.write(t, m); err != nil || !strings.Contains(text, c.want) {
				t.Errorf("want %q; got %v\n%s", c.want, err, text)
			} else if err := w.judge(t, m); err != nil {
				t.Error(err)
			}
		})
	}
}

// Each of these is written with a device of its own, and must have the engine's states.
func TestWriteCouplings(t *testing.T) {
	const picks = "state a, b, c; init a; trans a -> b { select v : int[0,1]; assign x = v; }, "
	const low = "process Q() { state s, t; init s; trans s -> t { }; } "
	for _, c := range []struct {
		name, model, want string
		side              abstraction.Side
	}{
		{
			"a lost edge still blocks",
			"process P() { bool x; " + picks + "b -> c { }; } " + low + "system Q < P; abstraction h { remove P.x; } property p: E<> Q.t && P.a;",
			"a -> a {", abstraction.Must,
		},
		{
			"so does a lost handshake",
			"chan go; chan priority default < go; process P() { bool x; state a, b; init a; trans a -> b { select v : int[0,1]; sync go!; assign x = v; }; }" +
				"process R() { state s; init s; trans s -> s { sync go?; }; } " + low + "system P, Q, R; abstraction h { remove P.x; } property p: E<> Q.t && P.a;",
			"blocks_go!", abstraction.Must,
		},
		{
			"an invariant asks for some hidden value",
			"int[0,3] g; process P() { int[0,1] x; state a, b { g <= x }; init a; trans a -> b { select v : int[0,1]; assign x = v; }; }" +
				"process Q() { state s; init s; trans s -> s { guard g < 3; assign g++; }; } system P, Q; abstraction h { remove P.x; } property p: A[] P.b imply g < 2;",
			"g <= 0 || g <= 1", abstraction.May,
		},
		{
			"a hidden value that decides nothing does not bear on priorities",
			"process P() { bool x; " + picks + "b -> c { guard x || !x; }; } " + low + "system Q < P; abstraction h { remove P.x; } property p: A[] Q.t imply P.c;",
			"property p", abstraction.May,
		},
		{
			"a broadcast hands on a part of an array",
			"broadcast chan all; bool m[2]; process S() { state s; init s; trans s -> s { select v : int[0,1]; sync all!; assign m[0] = v, m[1] = !m[1]; }; }" +
				"process R(const int[1,2] id) { bool got; state s; init s; trans s -> s { sync all?; assign got = m[0]; }; } system S, R;" +
				"abstraction h { remove m[0]; } property p: A[] R(1).got == R(2).got;",
			"process Sweeper", abstraction.May,
		},
		{
			"a merged variable starts at several values",
			"process P() { int[0,3] x; state a; init a; } system P; initially P.x != 1 && P.x != 2; abstraction h { merge P.x into int[0,6] w = 2 * x; }",
			"initially P.w == 0 || P.w == 6;", abstraction.May,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, err := randnet.Load(c.model)
			if err != nil {
				t.Fatal(err)
			}
			w := writing{side: c.side}
			if text, _, err := w.write(t, m); err != nil || !strings.Contains(text, c.want) {
				t.Errorf("want %q; got %v\n%s", c.want, err, text)
			} else if err := w.judge(t, m); err != nil {
				t.Error(err)
			}
		})
	}
}

// In these, a graph with the right number of states is easily written that makes a false promise.
func TestWriteRefusesOrKeepsItsPromises(t *testing.T) {
	paths, _ := filepath.Glob("testdata/coupled/*.mas")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		for _, w := range writings() {
			err := w.judge(t, loadForWriting(t, nil, path))
			if _, refused := errors.AsType[*frontend.Error](err); err != nil && !refused {
				t.Errorf("%s, %+v: %v", path, w, err)
			}
		}
	}
}
