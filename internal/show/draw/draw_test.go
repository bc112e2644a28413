package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
)

func example(t *testing.T, name string, defines map[string]int) *frontend.Model {
	t.Helper()
	return must(frontend.Load([]string{"../../../examples/" + name}, frontend.Options{Defines: defines}))
}

func parse(text string) *frontend.Model {
	return must(frontend.Parse([]frontend.File{{Name: "test", Data: []byte(text)}}, frontend.Options{}))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func joined(label []line) string {
	var texts []string
	for _, l := range label {
		texts = append(texts, l.String())
	}
	return strings.Join(texts, " | ")
}

func nodeLabels(g *graph) (all []string) {
	for _, n := range g.nodes {
		all = append(all, joined(n.label))
	}
	return all
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

// svgText returns the text of an SVG file, and fails if it has any script or is not well formed.
func svgText(t *testing.T, svg []byte) string {
	t.Helper()
	var text strings.Builder
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		} else if e, ok := token.(xml.StartElement); ok && e.Name.Local == "script" {
			t.Fatal("the picture has a script")
		}
	}
}

func TestAlikeInstancesShareAGraph(t *testing.T) {
	m := example(t, "postal.mas", map[string]int{"NV": 100})
	p := must(Agents(m, Options{Hidden: m.Abstractions}))
	if len(p.graphs) != 2 {
		t.Fatalf("%d graphs, want 2", len(p.graphs))
	}
	expect(t, []string{joined(p.graphs[0].heading)}, "Voter(1) … Voter(100), 100 agents | hides mem_vt, mem_sg everywhere")
	expect(t, nodeLabels(p.graphs[0]), "idle", "waits", "has | hides mem_dec", "voted | hides mem_dec")
	expect(t, nodeLabels(p.graphs[1]), "coll_dec", "send_ep", "coll_vts | hides dec_recv")

	one := &frontend.Abstraction{Hides: m.Abstractions[0].Hides[:1]}
	if p := must(Agents(m, Options{Hidden: []*frontend.Abstraction{one}})); len(p.graphs) != 3 {
		t.Errorf("%d graphs when one voter hides something, want 3", len(p.graphs))
	}
}

func TestHiddenNamesAreMarkedInLabels(t *testing.T) {
	m := example(t, "asv.mas", nil)
	got := must(Agents(m, Options{Hidden: m.Abstractions})).graphs[0].edges[1].label[1]
	if want := (line{{"sh = ", updateText}, {"x", hiddenText}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDomains(t *testing.T) {
	m := parse("process P() { int[0,9] x; bool b; state a, b1, c, d; init a; } system P;")
	cells := []int{m.Agents[0].Vars[0].Base, m.Agents[0].Vars[1].Base}
	at := func(location int, size int64, rows ...[]int) abstraction.Domain {
		return abstraction.Domain{At: []place{{Location: location}}, Cells: cells, Values: rows, Size: big.NewInt(size)}
	}
	p := must(Agents(m, Options{Domains: []abstraction.Domain{
		at(0, 4, []int{1, 1}, []int{2, 1}, []int{3, 1}, []int{7, 1}),
		at(1, 2, []int{1, 0}, []int{2, 1}),
		at(2, 20, []int{0, 0}),
		at(3, 0),
	}}))
	expect(t, nodeLabels(p.graphs[0]),
		"a | x: 1..3, 7 | b: true", "b1 | x, b: | (1, false) | (2, true)", "c | x, b: 20 values", "d | x, b: none")
}

func TestClocks(t *testing.T) {
	m := parse(`clock t; process P() { clock x; state a { x <= 3 }, b; init a; trans a -> b { guard x > 1; assign t = 0; }; }
		system P; abstraction h { remove P.x; }`)
	o := Options{Hidden: m.Abstractions}
	agent, combined := must(Agents(m, o)).graphs[0], must(Combined(m, o)).graphs[0]
	expect(t, []string{joined(agent.heading), joined(agent.edges[0].label)}, "P | hides x everywhere", "x > 1 | t = 0")
	expect(t, nodeLabels(agent), "a | x <= 3", "b")
	expect(t, nodeLabels(combined), "a | P | x <= 3", "b")
	if got, want := combined.nodes[0].label[2], (line{{"x", hiddenText}, {" <= 3", invariantText}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := States(m, o); err == nil || !strings.Contains(err.Error(), "has clocks (t and P.x)") {
		t.Errorf("the state graph: %v", err)
	}
}

func TestCombined(t *testing.T) {
	for _, c := range []struct {
		model *frontend.Model
		want  []string
	}{
		{example(t, "asv.mas", nil), []string{"idle, idle", "voted, idle", "obeyed, halt", "disobeyed, halt"}},
		{parse(`broadcast chan c[2]; bool g;
			process S() { state a, b; init a; trans a -> b { sync c[0]!; }; }
			process Sure() { state a, b; init a; trans a -> b { sync c[0]?; }; }
			process Maybe() { state a, b; init a; trans a -> b { guard g; sync c[0]?; }; }
			process Deaf() { state a, b; init a; trans a -> b { sync c[1]?; }; }
			system S, Sure, Maybe, Deaf;`), []string{"a, a, a, a", "b, b, b, a", "b, b, a, a"}},
		{parse(`process P() { state a, b; commit a; init a; trans a -> b { }; }
			process Q() { state a, b; init a; trans a -> b { }; }
			system P, Q;`), []string{"a, a", "b, a", "b, b"}},
	} {
		expect(t, nodeLabels(must(Combined(c.model, Options{})).graphs[0]), c.want...)
	}
}

func TestStates(t *testing.T) {
	g := must(States(example(t, "asv.mas", map[string]int{"NC": 1}), Options{})).graphs[0]
	expect(t, nodeLabels(g), "idle, idle", "voted, idle | Voter.x=1",
		"obeyed, halt | Voter.x=1 | Coercer.K_voted[1] | deadlock", "disobeyed, halt | Voter.x=1 | Coercer.K_refused | deadlock")
	var edges []string
	for _, e := range g.edges {
		edges = append(edges, fmt.Sprint(e.from, e.to, " ", joined(e.label)))
	}
	expect(t, edges, "0 1 Voter", "1 2 give", "1 3 refuse")
}

func TestTooLarge(t *testing.T) {
	m := example(t, "postal.mas", map[string]int{"NV": 30})
	_, combined := Combined(m, Options{})
	_, searched := States(m, Options{})
	_, counted := States(m, Options{Count: big.NewInt(5161651)})
	long := parse("process P() { state a; init a; trans a -> a { }" + strings.Repeat(", a -> a { }", maxEdges) + "; } system P;")
	_, agents := Agents(long, Options{})
	for want, err := range map[string]error{
		"up to 3458764513820540928 locations": combined, "more than 200 states": searched, "5161651 states": counted,
		"and 401 edges": agents, "401 edges,": Panels(long)[0].Err,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestFormatOf(t *testing.T) {
	if f, err := FormatOf("a.b/C.PNG"); f != PNG || err != nil {
		t.Errorf("got %v, %v", f, err)
	}
	if _, err := FormatOf("c.pdf"); err == nil {
		t.Error("c.pdf is accepted")
	}
}

func TestTextStaysText(t *testing.T) {
	const nasty = `</text><script>x("\N')&lt;]]>\`
	var escaped strings.Builder
	if err := xml.EscapeText(&escaped, []byte(nasty)); err != nil {
		t.Fatal(err)
	}
	m := parse(strings.ReplaceAll(`<nta><template><name>P</name><location id="@"/><init ref="@"/><transition>
		<source ref="@"/><target ref="@"/><label kind="guard">true /*@*/ &amp;&amp; 1 &lt; 2</label></transition></template>
		<system>system P;</system></nta>`, "@", escaped.String()))
	o := Options{Title: nasty + "\x01\xff"}
	for _, p := range []*Picture{must(Agents(m, o)), must(Combined(m, o)), must(States(m, o))} {
		if text := svgText(t, must(p.Encode(SVG))); !strings.Contains(text, nasty) {
			t.Errorf("the SVG has lost the name: %s", text)
		}
		if _, err := png.Decode(bytes.NewReader(must(p.Encode(PNG)))); err != nil {
			t.Error(err)
		}
		dot := must(p.Encode(DOT))
		if !bytes.Contains(dot, []byte(`"</text><script>x(\"\\N')&amp;lt;]]>\\\n`)) {
			t.Errorf("the name is not quoted:\n%s", dot)
		}
		t.Run("Graphviz", func(t *testing.T) {
			if _, err := exec.LookPath("dot"); err != nil {
				t.Skip("Graphviz is not installed")
			}
			cmd := exec.CommandContext(t.Context(), "dot", "-Tsvg")
			cmd.Stdin = bytes.NewReader(dot)
			if text := svgText(t, must(cmd.Output())); !strings.Contains(text, "</text><script>x(\"\\N')") {
				t.Errorf("Graphviz has lost the name: %s", text)
			}
		})
	}
}
