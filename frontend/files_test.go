package frontend_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/symabs/symabs/frontend"
)

func mustLoad(t *testing.T, paths ...string) *frontend.Model {
	t.Helper()
	m, err := frontend.Load(paths, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func showProperties(m *frontend.Model) []string {
	var all []string
	for _, p := range m.Properties {
		line := fmt.Sprintf("%s %d:%d %s", p.Name, p.Pos.Line, p.Pos.Column, p.Text)
		if p.Refused != nil {
			line += fmt.Sprint(" refused at ", p.Refused.Pos.Column)
		}
		all = append(all, line)
	}
	return all
}

func TestXML(t *testing.T) {
	m := mustLoad(t, "testdata/relay.xml")
	a := m.Agents[1]
	equal(t, "name", a.Name, "Runner(1)")
	equal(t, "edges", each(a.Edges, showEdge),
		"0>1{(< laps 3);pass[1];} 1>0{_;pass[0]!;(= laps 1) (+post laps 1)} 1>1{_;pass[0]!;(= laps 1)}")
	equal(t, "labels", a.Edges[0].Text, frontend.EdgeText{Guard: "laps < 3 &&\nid >= 0", Sync: "pass[id]?"})
	equal(t, "joined labels", a.Edges[1].Text.Update, "laps := 1, laps++")
	equal(t, "nails", a.Edges[0].Nails, []frontend.Point{{X: 1, Y: 2}})
	equal(t, "branchpoint", a.Edges[1].Nails, []frontend.Point{{X: 50, Y: 40}})
	equal(t, "invariant", a.Locations[0].InvariantText, "laps <= 3")
	equal(t, "location", *a.Locations[1], frontend.Location{
		Name: "id1", Pos: frontend.Pos{File: "testdata/relay.xml", Line: 15, Column: 5}, Committed: true, Point: &frontend.Point{X: 90, Y: -20},
	})
	equal(t, "queries", showProperties(m), []string{
		"q1 40:21 A[] laps <= 3", "q2 42:21 E<> Runner(0).gone refused at 41", "q3 43:21 E<> Runner(1).id1",
	})
	pos := a.Edges[1].Updates[0].Pos
	equal(t, "source", m.SourceLine(pos)[pos.Column-1:], "laps := 1</label>")
}

func TestQueryFileReplacesQueries(t *testing.T) {
	m := mustLoad(t, "testdata/relay.q", "testdata/relay.xml")
	equal(t, "queries", showProperties(m), []string{
		"q1 5:1 A[] laps <= 3", "q2 8:1 E<> (laps refused at 10", "q3 9:1 Pr[<=5](<> laps > 0) refused at 1",
		"q4 10:1 E<> unused > 1", "q5 11:1 sup{Runner(0).waits}: laps, laps + 1",
	})
	sup := m.Properties[4].Extremum
	equal(t, "sup", fmt.Sprintf("%v %s %s %q", sup.Sup, showExpr(sup.Where), each(sup.Of, showExpr), sup.Texts),
		`true Runner(0)@waits laps (+ laps 1) ["laps" "laps + 1"]`)
}

func TestEncodings(t *testing.T) {
	model, queries := read(t, "testdata/relay.xml"), read(t, "testdata/relay.q")
	summary := func(t *testing.T, save func(string) string) []string {
		m, err := frontend.Parse([]frontend.File{{Name: "R.XML", Data: []byte(save(model))}, {Name: "R.Q", Data: []byte(save(queries))}}, frontend.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return append(showProperties(m), each(m.Agents[0].Edges, showEdge), m.SourceLine(frontend.Pos{File: "R.XML", Line: 4}))
	}
	want := summary(t, func(s string) string { return s })
	for name, e := range map[string]encoding.Encoding{
		"utf-8":        unicode.UTF8BOM,
		"UTF-16":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"ISO-8859-1":   charmap.ISO8859_1,
		"windows-1252": charmap.Windows1252,
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			got := summary(t, func(s string) string {
				saved, err := e.NewEncoder().String(strings.NewReplacer("utf-8", name, "\n", newline).Replace(strings.TrimSpace(s)))
				if err != nil {
					t.Fatal(err)
				}
				return saved
			})
			equal(t, fmt.Sprintf("%s with %q", name, newline), got, want)
		}
	}
}

func TestOurModelsLoad(t *testing.T) {
	for _, path := range append(glob(t, "../examples/*.mas"), glob(t, "../testdata/cases/[^e]*/*.mas")...) {
		if m := mustLoad(t, path); len(m.Agents) == 0 || len(m.Warnings) > 0 {
			t.Errorf("%s has %d agents and the warnings %v", path, len(m.Agents), m.Warnings)
		}
	}
}

func TestSharedModelsLoad(t *testing.T) {
	const shared = "../../shared/"
	if _, err := os.Stat(shared); err != nil {
		t.Skip("other people's models are not here")
	}
	var refused []string
	for _, path := range append(glob(t, shared+"models/*.xml"), glob(t, shared+"paper/*.xml")...) {
		name, paths := filepath.Base(path), []string{path}
		queries, _ := filepath.Glob(strings.TrimSuffix(path, "xml") + "q")
		if strings.HasPrefix(name, "c_") {
			queries = []string{shared + "paper/queries.q", shared + "paper/abstractions.mas"}
		}
		m, err := frontend.Load(append(paths, queries...), frontend.Options{})
		if err != nil {
			t.Error(err)
			continue
		}
		for _, p := range m.Properties {
			if p.Refused != nil {
				refused = append(refused, name+" "+p.Name)
			}
		}
	}
	equal(t, "refused", refused, []string{"cards.xml q1", "scholarship.xml q4", "semaphore.xml q1"})
}

func TestManualExamplesLoad(t *testing.T) {
	var text string
	for i, part := range strings.Split(read(t, "../docs/language.md"), "```") {
		if i%2 == 1 {
			text += part
		}
	}
	m := mustParse(t, text, "AG Crew(1).fresh")
	equal(t, "agents, properties and hides", []int{len(m.Agents), len(m.Properties), len(m.Abstractions[0].Hides)}, []int{4, 5, 3})
}
