package unparse

import (
	"bytes"
	"path/filepath"
	"slices"
	"testing"

	"github.com/symabs/symabs/frontend"
)

// reprint requires that a model prints the same when it has been read back from either format.
func reprint(t *testing.T, m *frontend.Model) []byte {
	t.Helper()
	m.Properties = slices.DeleteFunc(m.Properties, func(p *frontend.Property) bool { return p.Refused != nil || !IsQuery(p) })
	text := MAS(Document{Model: m})
	fromText, fromXML := parse(t, text), parse(t, XML(Document{Model: m}))
	for i, p := range m.Properties {
		for _, back := range []*frontend.Model{fromText, fromXML} {
			if q := back.Properties[i]; q.Refused != nil || q.Timed != p.Timed || back.Timed != m.Timed {
				t.Errorf("%s is read back as %+v\n%s", p.Name, q, text)
			}
		}
	}
	if again := MAS(Document{Model: fromText}); bytes.Count(again, []byte("clock")) != bytes.Count(text, []byte("clock")) {
		t.Errorf("first\n%s\nand then\n%s", text, again)
	}
	return text
}

func TestClocksAreReadBack(t *testing.T) {
	m := parse(t, []byte(`clock x, c[2][int[1,2]]; int[0,1] i;
		void set(clock &r, clock &idle) { r = x = i + 1; }
		process P(const int[0,1] k, clock &outer) {
			clock x;
			state a { x <= 2 + k && (i == 0 imply outer < 4) }; init a;
			trans a -> a { guard 1 < x && c[i][1] != 2; assign x = 0, set(c[k][2], x); };
		}
		Q(const int[0,1] k) = P(k, x); system Q;
		property picked: E<> Q(i).x > 1;
		property longest: sup{x < 3}: Q(i).x, c[0][1];`))
	text := reprint(t, m)
	for _, want := range []string{
		"clock c[2][int[1,2]];", "void set(clock &r, clock &idle) {\n  r = i + 1;\n  x = i + 1;",
		"x_2 <= (id + 2) && (!(i == 0) || x < 4)", "guard x_2 > 1 && !(c[i][1] == 2); assign x_2 = 0, set(c[id][2], x_2);",
	} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestTimedFilesAreReadBack(t *testing.T) {
	for _, pattern := range []string{"../../../testdata/cases/*/*.mas", "../../../../shared/goals/clocks/*.mas", "../../../../shared/goals/clocks/real/*.xml"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			if m, err := frontend.Load([]string{path}, frontend.Options{}); err == nil && m.Timed {
				reprint(t, m)
			}
		}
	}
}
