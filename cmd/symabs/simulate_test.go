//go:build unix

package main

import (
	"os"
	"os/exec"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// A seat is the user's end of a pseudo-terminal on which the simulator runs.
type seat struct {
	*testing.T
	user, tty *os.File
	before    *term.State
	program   *exec.Cmd
	unread    string
}

func sitDown(t *testing.T) *seat {
	t.Chdir(t.TempDir())
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "1")
	user, tty, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal: ", err)
	}
	t.Cleanup(func() { _, _ = user.Close(), tty.Close() })
	s := &seat{T: t, user: user, tty: tty}
	s.before, err = term.GetState(int(tty.Fd()))
	s.must(err)
	s.must(writeExamples("."))
	s.program = exec.CommandContext(t.Context(), "symabs", "simulate", "--save-trace", "run.json", "mutex.mas")
	s.program.Stdin, s.program.Stdout, s.program.Stderr = tty, tty, tty
	s.must(s.program.Start())
	s.press("", "trying\r\n> ")
	return s
}

func (s *seat) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// press types keys, and reads the screen up to the wanted text.
func (s *seat) press(keys, want string) {
	s.Helper()
	_, err := s.user.WriteString(keys)
	s.must(err)
	// If the text never comes, a NUL ends the wait: not every system has deadlines on terminals.
	defer time.AfterFunc(time.Minute, func() { _, _ = s.tty.WriteString("\x00") }).Stop()
	for buffer := make([]byte, 4096); !strings.Contains(s.unread, want); {
		n, err := s.user.Read(buffer)
		if s.unread += string(buffer[:n]); err != nil || strings.Contains(s.unread, "\x00") {
			s.Fatalf("after %q the screen has %q, and not %q (%v)", keys, s.unread, want, err)
		}
	}
	_, s.unread, _ = strings.Cut(s.unread, want)
}

// leave waits for the program, checks that the terminal is as it was, and returns how the program ended.
func (s *seat) leave() string {
	s.Helper()
	_ = s.program.Wait() // its state tells
	if after, err := term.GetState(int(s.tty.Fd())); err != nil || !reflect.DeepEqual(after, s.before) {
		s.Errorf("the terminal is left as %v, not %v (%v)", after, s.before, err)
	}
	return s.program.ProcessState.String()
}

func TestEditingOnATerminal(t *testing.T) {
	const up, left, erase = "\x1b[A", "\x1b[D", "\x7f"
	s := sitDown(t)
	s.press("pr\twa\t[0]\r", "\n  false\r\n> ")
	s.press("1\r", "outside -> trying\r\n> ")
	s.press("\r", "> ")
	s.press(up+"\r", "  2  Worker(0)  trying -> inside")
	s.press("", "false}\r\n> ")
	s.press(up+up+"\r", "\n  true\r\n> ") // past the repeat and the blank line
	s.press(up+left+erase+"1\r", "\n  false\r\n> ")
	s.press("p Worker(1).\t", "Worker(1).inside  Worker(1).outside  Worker(1).trying\r\n> p Worker(1).")
	s.must(pty.Setsize(s.user, &pty.Winsize{Rows: 24, Cols: 16}))
	s.press("o\t\r", "p Worker(1).ou\r\ntside\r\n  true\r\n> ") // it wraps at the new width
	s.press("q\r", "\n")
	if end := s.leave(); end != "exit status 0" {
		t.Error(end)
	}
}

func TestKeysThatLeaveSaveTheTrace(t *testing.T) {
	for name, keys := range map[string]string{"Ctrl-C": "und\x03", "Ctrl-D": "\x04"} {
		t.Run(name, func(t *testing.T) {
			s := sitDown(t)
			s.press("2\r", "true}\r\n> ")
			s.press(keys, "\n")
			end := s.leave()
			if saved, err := os.ReadFile("run.json"); end != "exit status 0" || !strings.Contains(string(saved), `"to": "trying"`) {
				t.Errorf("%s, with the trace %s (%v)", end, saved, err)
			}
		})
	}
}

func TestASignalRestoresTheTerminal(t *testing.T) {
	s := sitDown(t)
	s.must(s.program.Process.Signal(syscall.SIGTERM))
	if end := s.leave(); end != "signal: terminated" {
		t.Error(end)
	}
}
