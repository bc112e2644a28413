//go:build unix

package console

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// typing returns an editor on a pseudo-terminal, whose user types keys on seeing the prompt.
func typing(t *testing.T, keys string, complete Completer) (*Editor, *os.File) {
	t.Setenv("TERM", "xterm")
	user, tty, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal: ", err)
	}
	t.Cleanup(func() { _, _ = tty.Close(), user.Close() })
	go func() {
		_, _ = user.Read(make([]byte, 1))
		_, _ = user.WriteString(keys)
	}()
	return New(tty, tty).Out.Editor(tty, "> ", complete), tty
}

func TestAPanicRestoresTheTerminal(t *testing.T) {
	e, tty := typing(t, "\t", func(string) (int, []string) { panic("in Tab") })
	before, _ := term.GetState(int(tty.Fd()))
	if _, err := e.ReadLine(); err == nil || !strings.Contains(err.Error(), "in Tab") {
		t.Errorf("the error is %v", err)
	}
	if after, err := term.GetState(int(tty.Fd())); err != nil || !reflect.DeepEqual(after, before) {
		t.Errorf("the terminal is left as %v, not %v (%v)", after, before, err)
	}
}

func TestTabAddsOnlySafeText(t *testing.T) {
	e, _ := typing(t, "a\t\r", func(string) (int, []string) { return 0, []string{"a\x1b[2J", "abé", "abè"} })
	if line, err := e.ReadLine(); line != "ab" || err != nil {
		t.Errorf("got %q and %v", line, err)
	}
}

func TestAnEndlessEscapeIsAnError(t *testing.T) {
	e, _ := typing(t, "\x1b"+strings.Repeat("1", 300), nil)
	if line, err := e.ReadLine(); err == nil {
		t.Errorf("got %q", line)
	}
}
