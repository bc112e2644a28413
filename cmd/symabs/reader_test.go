//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// endless has a billion states with no pattern in their bits.
const endless = `int[0,32767] a = 1, b = 1;
process P() { state s; init s; trans s -> s { assign a = (a * b + 7) % 32749, b = (b * 31 + a) % 32719; },
                                     s -> s { assign b = (a * a + b) % 32719; }; }
system P;`

// unread runs symabs with a standard output, and with both a standard error, that nobody reads.
func unread(t *testing.T, both bool, args string) (code int, stderr string) {
	t.Helper()
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal("no pipe:", err)
	}
	defer func() { _ = writer.Close() }()
	var errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "symabs", strings.Fields(args)...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = yes{}, writer, &errs
	if both {
		cmd.Stderr = writer
	}
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), errs.String()
}

// yes picks the first choice for ever.
type yes struct{}

func (yes) Read(p []byte) (int, error) { return copy(p, "1\n"), nil }

func TestFilesAreWrittenAfterTheReaderHasLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := writeExamples("."); err != nil {
		t.Fatal(err)
	}
	for _, both := range []bool{false, true} {
		for _, args := range []string{"check mutex.mas --save-trace", "check mutex.mas --html", "simulate mutex.mas --seed 1 --steps 500 --save-trace"} {
			dir := t.TempDir()
			want, _, _ := runHere(strings.Fields(args + " " + dir + "/read")...)
			if code, stderr := unread(t, both, args+" "+dir+"/unread"); code != want || stderr != "" {
				t.Errorf("%s: exit code %d, want %d; %s", args, code, want, stderr)
			}
			whole, _ := os.ReadFile(dir + "/read")
			if got, err := os.ReadFile(dir + "/unread"); err != nil || !matches(string(got), string(whole)) {
				t.Errorf("%s: the file differs: %v", args, err)
			}
		}
	}
}

func TestNoWorkForNobody(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("endless.mas", []byte(endless), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]int{
		"example mutex -o /dev/stdout":                   0,
		"count --timeout 1m endless.mas":                 3,
		"check -f AG(EF(a==1)) --timeout 1m endless.mas": 3,
		"simulate endless.mas":                           3,
	} {
		if code, stderr := unread(t, false, args); code != want || stderr != "" {
			t.Errorf("%s: exit code %d, want %d; %s", args, code, want, stderr)
		}
	}
}
