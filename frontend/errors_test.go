package frontend_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/symabs/symabs/frontend"
)

// A marker stands just before the cause of a message, and holds a pattern that the message matches.
var marker = regexp.MustCompile("(?:/\\*|<!--) (ERROR|WARNING|REFUSED) `([^`]*)` (?:\\*/|-->)")

func TestMarkedMessages(t *testing.T) {
	for _, path := range glob(t, "testdata/errors/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			lines := strings.Split(read(t, path), "\n")
			found := messages(t, path)
			for i, line := range lines {
				for _, m := range marker.FindAllStringSubmatchIndex(line, -1) {
					kind, pattern := line[m[2]:m[3]], line[m[4]:m[5]]
					// What is missing at the end of a token is reported there, before the marker.
					var e *frontend.Error
					for _, offset := range m[:2] {
						key := sighting{kind, frontend.Pos{File: path, Line: i + 1, Column: utf8.RuneCountInString(line[:offset]) + 1}}
						if found[key] != nil {
							e = found[key]
							delete(found, key)
						}
					}
					switch {
					case e == nil:
						t.Errorf("line %d: no %s at the marker %q", i+1, kind, pattern)
					case !regexp.MustCompile(pattern).MatchString(e.Message):
						t.Errorf("%v\ndoes not match %q", e, pattern)
					case e.Source != line:
						t.Errorf("%v\nhas the source line %q", e, e.Source)
					}
				}
			}
			for key, e := range found {
				t.Errorf("unexpected %s: %v", key.kind, e)
			}
		})
	}
}

type sighting struct {
	kind string
	pos  frontend.Pos
}

func messages(t *testing.T, path string) map[sighting]*frontend.Error {
	found := map[sighting]*frontend.Error{}
	m, err := frontend.Load([]string{path}, frontend.Options{})
	if err != nil {
		for _, e := range errorsOf(t, err) {
			found[sighting{"ERROR", e.Pos}] = e
		}
		return found
	}
	for _, e := range m.Warnings {
		found[sighting{"WARNING", e.Pos}] = e
	}
	for _, p := range m.Properties {
		if p.Refused != nil {
			found[sighting{"REFUSED", p.Refused.Pos}] = p.Refused
		}
	}
	return found
}

func errorsOf(t testing.TB, err error) frontend.Errors {
	t.Helper()
	list, ok := errors.AsType[frontend.Errors](err)
	if !ok || len(list) == 0 {
		t.Fatalf("got %v, want Errors", err)
	}
	return list
}

func TestWrongFiles(t *testing.T) {
	const model = "const int NV = 1, NC = 2; const int[0,3] K = 0;" + lone
	for _, c := range []struct {
		files   []string // names and contents in turn
		options frontend.Options
		want    string
	}{
		{files: []string{"a.mas", ""}, want: "a.mas:1:1: there is no model"},
		{files: []string{"a.q", "A[] true"}, want: "a.q:1:1: there is no model"},
		{files: []string{"a.mas", model, "b.xta", model}, want: "b.xta:1:1: this is a second model"},
		{files: []string{"b.mas", "int extra;", "a.mas", model}, want: "b.mas:1:1: a file that adds to a model cannot"},
		{files: []string{"a.mas", "process P() { state a; init a;\nsystem P;"}, want: `a.mas:2:1: expected "}"`},
		{files: []string{"a.mas", "int[0,3] t[2][1] = {{1},\n {4}};" + lone}, want: "a.mas:2:3: 4 is outside the range"},
		{files: []string{"a.mas", "int t[2] = {\n1 2};" + lone}, want: `a.mas:2:3: expected "}" but found "2"`},
		{files: []string{"a.mas", "int t[2] = {1, 2, 3};" + lone}, want: "a.mas:1:12: an array int[2] needs 2 values here, not 3"},
		{files: []string{"a.mas", "PK\x03\x04\x00\x00x"}, want: "a.mas:1:1: this is not a text file"},
		{files: []string{"a.XML", "<nta>\n<system>a < b</system></nta>"}, want: "a.XML:2:11: malformed XML"},
		{files: []string{"a.xml", "<nta>\n<system>"}, want: "a.xml:2:9: malformed XML"},
		{files: []string{"a.xml", "<html/>"}, want: "a.xml:1:1: this is not an Uppaal model"},
		{files: []string{"a.xml", "<nta><lsc/></nta>"}, want: "a.xml:1:6: an <lsc> chart is not supported"},
		{files: []string{"a.xml", `<!DOCTYPE nta [<!ENTITY e "x">]><nta>&e;</nta>`}, want: "invalid character entity &e;"},
		{files: []string{"a.mas", model}, options: frontend.Options{Defines: map[string]int{"NW": 2}}, want: `(it has NV, NC, K); did you mean "NV"?`},
		{files: []string{"a.mas", model}, options: frontend.Options{Defines: map[string]int{"K": 4}}, want: "4 is outside the range [0,3]"},
		{files: []string{"a.mas", model}, options: frontend.Options{Formulas: []string{"true", "AG y"}}, want: `f2:1:4: no variable "y"`},
		{files: []string{"a.mas", model}, options: frontend.Options{Formulas: []string{" "}}, want: "f1:1:1: the formula is empty"},
	} {
		var files []frontend.File
		for i := 0; i < len(c.files); i += 2 {
			files = append(files, frontend.File{Name: c.files[i], Data: []byte(c.files[i+1])})
		}
		if _, err := frontend.Parse(files, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.files, err, c.want)
		}
	}
}

func TestMissingFile(t *testing.T) {
	_, err := frontend.Load([]string{"nowhere.mas"}, frontend.Options{})
	if e, ok := errors.AsType[*frontend.Error](err); !ok || !strings.HasPrefix(e.Error(), "nowhere.mas:1:1: cannot read") {
		t.Errorf("got %v", err)
	}
}

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	return paths
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
