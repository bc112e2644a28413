package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// TestDocs runs the transcripts of the README and the manual. Each page has a folder of its own,
// which starts with examples/ in it, and the blocks of a page run in order:
//
//   - A block fenced as ```console holds commands after "$ ", each followed by what it prints on
//     both streams. sh runs them, so quotes, pipes and redirections work, and `echo $?` gives the
//     exit code of the command before. Times are free, and a line "..." stands for any lines.
//   - A block fenced as ```LANGUAGE file=NAME is written to that file.
//
// Commands that need a checkout go in a ```sh block; see TestCommandsOfTheCheckout. With UPDATE=1 in
// the environment, outputs that do not match are rewritten in the page.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh to run the transcripts")
	}
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			runPage(t, page)
		})
	}
}

var (
	fence    = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	fileName = regexp.MustCompile(`\bfile=(\S+)`)
	prompt   = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
)

func runPage(t *testing.T, page string) {
	text, err := os.ReadFile(page)
	term := &terminal{t: t, dir: t.TempDir()}
	examples := filepath.Join(term.dir, "examples")
	if err := errors.Join(err, os.Mkdir(examples, 0o700), writeExamples(examples)); err != nil {
		t.Fatal(err)
	}
	actual := fence.ReplaceAllStringFunc(string(text), func(block string) string {
		parts := fence.FindStringSubmatch(block)
		info, body := parts[1], parts[2]
		if name := fileName.FindStringSubmatch(info); name != nil {
			if err := os.WriteFile(filepath.Join(term.dir, name[1]), []byte(body), 0o600); err != nil {
				t.Fatal(err)
			}
		} else if info == "console" {
			return "```console\n" + term.transcript(body) + "```"
		}
		return block
	})
	if updating() && actual != string(text) {
		if err := os.WriteFile(page, []byte(actual), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// A terminal runs command lines in one folder. TestMain has put symabs on its path.
type terminal struct {
	t    *testing.T
	dir  string
	code int // of the last command
}

func (term *terminal) run(line string) string {
	line = strings.ReplaceAll(line, "go run ./cmd/symabs", "symabs")
	shell := exec.Command("sh", "-c", "(exit "+strconv.Itoa(term.code)+")\n"+line)
	shell.Dir = term.dir
	output, _ := shell.CombinedOutput()
	term.code = shell.ProcessState.ExitCode()
	return string(output)
}

// transcript checks a console block, and returns it with the outputs that were wrong put right.
func (term *terminal) transcript(body string) string {
	outputs := prompt.Split(body, -1)
	actual := outputs[0]
	if actual != "" {
		term.t.Errorf("a console block must start with a command:\n%s", body)
	}
	for i, command := range prompt.FindAllStringSubmatch(body, -1) {
		got, want := term.run(command[1]), outputs[i+1]
		switch {
		case term.code > 1 && strings.TrimSpace(want) == "...":
			term.t.Errorf("%sexit code %d, which the page does not show:\n%s", command[0], term.code, got)
		case matches(got, want):
		case updating():
			want = got
			if got != "" && !strings.HasSuffix(got, "\n") {
				want += "\n"
			}
		default:
			term.t.Errorf("%sgot:\n%s\nthe page has:\n%s", command[0], got, want)
		}
		actual += command[0] + want
	}
	return actual
}

// TestHelpExamples runs the examples of every command's help, in order and in one folder.
func TestHelpExamples(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh to run the examples")
	}
	term := &terminal{t: t, dir: t.TempDir()}
	if err := writeExamples(term.dir); err != nil {
		t.Fatal(err)
	}
	for _, c := range commands() {
		for line := range strings.Lines(c.examples) {
			if c.name == "completion" || strings.Contains(line, "model.xml") {
				continue // these stand for the user's own shell and files
			}
			if output := term.run(line); term.code != 0 && term.code != 1 {
				t.Errorf("$ %s\nexit code %d\n%s", line, term.code, output)
			}
		}
	}
}
