package unparse

import (
	"bytes"
	"encoding/xml"
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/internal/tree"
)

var networks = flag.Uint64("networks", 100, "how many random networks to print")

func parse(t *testing.T, text []byte) *frontend.Model {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "printed", Data: text}}, frontend.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return m
}

// meaning sums up a model: the size of its state graph, its faults and its answers.
func meaning(m *frontend.Model) string {
	o, err := oracle.New(m, 2000)
	if err != nil {
		return err.Error()
	}
	steps := 0
	for _, next := range o.Graph.Next {
		steps += len(next)
	}
	text := fmt.Sprint(o.Graph.Count(), o.Graph.Len(), o.Graph.Initial, steps, len(o.Graph.Faults))
	for _, p := range m.Properties {
		text += fmt.Sprint(" ", o.Check(p))
	}
	return text
}

func roundTrip(t *testing.T, name string, m *frontend.Model) {
	t.Helper()
	m.Properties = slices.DeleteFunc(m.Properties, func(p *frontend.Property) bool { return p.Refused != nil })
	check := func(text []byte) {
		if got, want := meaning(parse(t, text)), meaning(m); got != want {
			t.Fatalf("%s: got %s, want %s\n%s", name, got, want, text)
		}
	}
	header := []string{"</declaration> ]]> */ \n system X; \\"}
	check(MAS(Document{Model: m, Header: header}))
	if m.Initially == nil {
		m.Fairness, m.WeaklyFair = nil, nil
		m.Properties = slices.DeleteFunc(m.Properties, func(p *frontend.Property) bool { return !IsQuery(p) })
		text := XML(Document{Model: m, Header: header})
		check(text)
		followsDTD(t, text)
	}
}

// contents is the content model of Uppaal's flat DTD. What it does not list holds no elements.
var contents = map[string]*regexp.Regexp{
	"nta":        regexp.MustCompile(`^(imports,)?(declaration,)?(template,)+(instantiation,)?system,(queries,)?$`),
	"template":   regexp.MustCompile(`^name,(parameter,)?(declaration,)?(location,)*(init,)?(transition,)*$`),
	"location":   regexp.MustCompile(`^(name,)?(label,)*(urgent,)?(committed,)?$`),
	"transition": regexp.MustCompile(`^source,target,(label,)*(nail,)*$`),
	"queries":    regexp.MustCompile(`^(query,)*$`),
	"query":      regexp.MustCompile(`^formula,comment,$`),
}

type element struct {
	XMLName  xml.Name
	ID       string    `xml:"id,attr"`
	Children []element `xml:",any"`
}

func followsDTD(t *testing.T, text []byte) {
	t.Helper()
	var root element
	if err := xml.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	ids := map[string]bool{}
	for queue := []element{root}; len(queue) > 0; queue = append(queue[1:], queue[0].Children...) {
		e, children := queue[0], ""
		for _, child := range e.Children {
			children += child.XMLName.Local + ","
		}
		if model := contents[e.XMLName.Local]; model == nil && children != "" || model != nil && !model.MatchString(children) {
			t.Errorf("<%s> holds %s", e.XMLName.Local, children)
		}
		if e.ID != "" && ids[e.ID] {
			t.Errorf("the id %s is used twice", e.ID)
		}
		ids[e.ID] = true
	}
}

func TestRandomNetworksKeepTheirMeaning(t *testing.T) {
	for seed := range *networks {
		n, err := randnet.New(seed)
		if err != nil {
			t.Fatal(err)
		}
		roundTrip(t, fmt.Sprint("seed ", seed), n.Model)
	}
}

func TestFilesKeepTheirMeaning(t *testing.T) {
	printed := 0
	for _, pattern := range []string{"../../../testdata/cases/*/*.mas", "../../../../shared/models/*.xml"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			if m, err := frontend.Load([]string{path}, frontend.Options{}); err == nil && !m.Timed && !strings.Contains(path, "errors") {
				roundTrip(t, path, m)
				printed++
			}
		}
	}
	if printed == 0 {
		t.Error("found no models")
	}
}

func TestInstancesAreFolded(t *testing.T) {
	text := MAS(Document{Model: parse(t, []byte(`int[0,9] g[4];
		process P(const int[1,3] i) { state a; init a; trans a -> a { guard g[i - 1] < i + 1; assign g[i] = i * i; }; }
		process Q(const int[0,1] i) { state a; init a; trans a -> a { guard i == 0 ? g[0] > 0 : true; }; }
		system P, Q;
		property p: AG (P(2).a && Q(1).a);`))})
	for _, want := range []string{
		"process P(const int[1,3] id)", "guard g[id - 1] < (id + 1); assign g[id] = of_P[id];", "of_P[int[1,3]] = {1, 4, 9};",
		"system P, Q_0, Q_1;", "A[] P(2).a && Q_1.a;",
	} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestNamesAreMadeLegalAndDistinct(t *testing.T) {
	roundTrip(t, "names", parse(t, []byte(`<nta><declaration>int[0,3] n;</declaration>
		<template><name>P</name><parameter>int[0,3] &amp;shared</parameter><declaration>int[0,1] n;</declaration>
		<location id="state"/><location id="1 &lt; 2"/><init ref="state"/>
		<transition><source ref="state"/><target ref="1 &lt; 2"/><label kind="select">n : int[2,3]</label>
		<label kind="assignment">shared = n</label></transition></template><system>A = P(n); system A;</system></nta>`)))
}

func TestLayoutIsKept(t *testing.T) {
	m := parse(t, XML(Document{Model: parse(t, []byte(`<nta><declaration>int[0,1] n;</declaration><template><name>P</name>
		<location id="a" x="-5" y="7"><name x="5" y="6">a</name></location><location id="b" x="90" y="7"/><init ref="a"/>
		<transition><source ref="a"/><target ref="b"/><label kind="guard" x="8" y="9">n == 0</label><nail x="1" y="2"/><nail x="3" y="4"/></transition>
		</template><system>system P;</system></nta>`))}))
	a := m.Agents[0]
	if got := fmt.Sprint(*a.Locations[0].Point, *a.Locations[1].Point, a.Edges[0].Nails); got != "{-5 7} {90 7} [{1 2} {3 4}]" {
		t.Errorf("the layout is %s", got)
	}
	if got := fmt.Sprint(*a.Locations[0].NamePoint, *a.Edges[0].Points.Guard); got != "{5 6} {8 9}" {
		t.Errorf("the labels are at %s", got)
	}
}

func TestTextIsLaidOut(t *testing.T) {
	m := parse(t, XML(Document{Model: parse(t, []byte(`process P() { state a, b, c, off; init a;
		trans a -> b { }, a -> b { }, b -> a { }, a -> c { }, c -> c { }, c -> c { }; } system P;`))}))
	a, seen := m.Agents[0], map[string]bool{}
	for _, l := range a.Locations {
		seen[fmt.Sprint(*l.Point)] = true
	}
	for _, e := range a.Edges {
		seen[fmt.Sprint(min(e.From, e.To), max(e.From, e.To), e.Nails)] = true
	}
	if len(seen) != len(a.Locations)+len(a.Edges) {
		t.Errorf("some locations or edges coincide: %v", seen)
	}
}

func TestAgentsAreReadBack(t *testing.T) {
	m := parse(t, []byte(`bool g[2], x; bool K(bool b) { return b && x; }
		process P(const int[0,1] i) { struct { bool a, b; } s; bool x, Q; state s0; init s0; } process Q() { state s; init s; }
		process R() { bool x; state s; init s; } system P, Q, R;
		observe P: g[i], P(1 - i).s.b, Q.location; observe R: g, P; fairness weak P(1), Q;
		property p: <<P, Q: subjective>> (EK({Q}, K(x)) U <<R: perfect>> X DK({P}, G x)) && <<Q>> G !CK({P(0), R}, x);`))
	m.Agents[3].Observes = slices.Insert(m.Agents[3].Observes, 2, 2) // the global x, which R's own hides
	summary := func(m *frontend.Model) (text string) {
		indices := func(agents []*frontend.Agent) (all []int) {
			for _, a := range agents {
				all = append(all, a.Index)
			}
			return all
		}
		for _, a := range m.Agents {
			text += fmt.Sprint(a.Observes)
		}
		for _, f := range tree.Subformulas(m.Properties[0].Formula) {
			text += fmt.Sprint(" ", f.Op, indices(f.Group), f.Information)
		}
		return text + fmt.Sprint(indices(m.WeaklyFair))
	}
	text := MAS(Document{Model: m})
	if got, want := summary(parse(t, text)), summary(m); got != want {
		t.Errorf("got %s, want %s\n%s", got, want, text)
	}
}
