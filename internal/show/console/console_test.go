package console

import (
	"errors"
	"strings"
	"testing"
)

func TestCleanSpellsOutControls(t *testing.T) {
	for text, want := range map[string]string{
		"plain\tżółć":    "plain\tżółć",
		"\x1b[2Jx\r\n":   `\x1b[2Jx\r\n`,
		"a\u009bb\x7f":   `a\u009bb\x7f`,
		"\u202egnp.exe":  `\u202egnp.exe`,
		"bad \x9b bytes": "bad \ufffd bytes",
	} {
		if got := Clean(text); got != want {
			t.Errorf("Clean(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestWidth(t *testing.T) {
	for text, want := range map[string]int{"abc": 3, "投票": 4, "e\u0301": 1, "\x1b": 4} {
		if got := Width(text); got != want {
			t.Errorf("Width(%q) = %d, want %d", text, got, want)
		}
	}
}

func TestColourOnlyOnATerminal(t *testing.T) {
	var out strings.Builder
	c := New(&out, &out)
	c.Out.Line(Red.Of("no"), Plain.Of("\a"))
	c.Out.colour = true
	c.Out.Line(Red.Of("no"), Plain.Of("\a"))
	if want := "no\\a\n\x1b[1;31mno\x1b[0m\\a\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestDataIsCleanedOnlyForATerminal(t *testing.T) {
	var out strings.Builder
	c := New(&out, &out)
	c.Out.Data([]byte("\x1b\n"))
	c.Out.terminal = true
	c.Out.Data([]byte("\x1b\n"))
	if want := "\x1b\n\\x1b\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestALineErasesTheStatus(t *testing.T) {
	var screen strings.Builder
	c := New(&screen, &screen)
	c.drawStatus("busy")
	c.Out.Text("one\ntwo")
	if want := "\rbusy\x1b[K\r\x1b[Kone\ntwo\n"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.ErrUnsupported }

func TestFailureIsKept(t *testing.T) {
	c := New(fullDisk{}, fullDisk{})
	c.Out.Text("lost")
	if !errors.Is(c.Out.Failure(), errors.ErrUnsupported) || c.Err.Failure() != nil {
		t.Errorf("failures: %v and %v", c.Out.Failure(), c.Err.Failure())
	}
}
