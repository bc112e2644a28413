package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestCases runs the expectations that models carry in comments:
//
//	//> count -D NV=2 => 369
//	//> check --abstract => safe=true@may live=false|inconclusive exit=1 trace=live steps=live@3
//	//> domain --var Voter.x => Voter.idle=0 Voter.voted=1,2,3 Voter.never=
//	//> check => win=true rules=win@2 note=initial lacks=Zeno
//	//> check => exit=2 says=:4: says=clock omits=warning
func TestCases(t *testing.T) { runCases(t, "../../testdata/cases", nil) }

func TestCasesOnRudd(t *testing.T) { runCases(t, "../../testdata/cases", isSmall, "--bdd", "rudd") }

func TestPaper(t *testing.T) {
	const dir = "../../../shared/paper"
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the authors' files are not beside the checkout")
	}
	runCases(t, dir, nil)
}

// isSmall passes over the commands that scale a model up.
func isSmall(args []string) bool {
	return !slices.ContainsFunc(args, func(arg string) bool {
		_, value, _ := strings.Cut(arg, "=")
		n, err := strconv.Atoi(value)
		return err == nil && n > 5
	})
}

var word = regexp.MustCompile(`"[^"]*"|\S+`)

// words splits a command at spaces, but not within double quotes.
func words(command string) (args []string) {
	for _, w := range word.FindAllString(command, -1) {
		args = append(args, strings.Trim(w, `"`))
	}
	return args
}

func runCases(t *testing.T, root string, keep func(args []string) bool, flags ...string) {
	found := 0
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		kind := filepath.Ext(name)
		if err != nil || kind != ".mas" && kind != ".case" {
			return err
		}
		path := filepath.Join(root, name)
		text, err := os.ReadFile(path)
		for i, line := range strings.Split(string(text), "\n") {
			line, ok := strings.CutPrefix(line, "//>")
			left, right, _ := strings.Cut(line, "=>")
			args := words(left)
			if !ok || keep != nil && !keep(args) {
				continue
			}
			if kind == ".mas" {
				args = append(args, filepath.Base(path))
			}
			found++
			t.Run(fmt.Sprintf("%s:%d", name, i+1), func(t *testing.T) {
				t.Chdir(filepath.Dir(path))
				expect(t, append(args, flags...), strings.Fields(right))
			})
		}
		return err
	})
	if err != nil || found == 0 {
		t.Fatalf("%d expectations under %s: %v", found, root, err)
	}
}

// An answer is what the expectations read of a JSON document.
type answer struct {
	Properties []struct {
		Name, Verdict string
		DecidedOn     string `json:"decided_on"`
		Trace         struct{ States, Steps []any }
		Strategy      struct{ Rules []any }
		Notes         []string
	}
	Domains []struct {
		Location string
		Values   [][]int
	}
}

func expect(t *testing.T, args, wants []string) {
	hasJSON := args[0] == "check" || args[0] == "domain"
	if hasJSON {
		args = append(args, "--json")
	}
	code, stdout, stderr := runHere(args...)
	var got answer
	if err := json.Unmarshal([]byte(stdout), &got); hasJSON && err != nil || len(wants) == 0 {
		t.Fatalf("symabs %v, with %d expectations: %v\n%s", args, len(wants), err, stderr)
	}
	for _, want := range wants {
		var met bool
		switch key, value, isPair := strings.Cut(want, "="); {
		case !isPair:
			met = code == 0 && stdout == want+"\n"
		case key == "exit":
			met = slices.Contains(strings.Split(value, "|"), strconv.Itoa(code))
		case key == "says", key == "omits":
			met = strings.Contains(strings.ToLower(stderr), strings.ToLower(value)) == (key == "says")
		case key == "lacks":
			met = !got.has("note", value)
		default:
			met = got.has(key, value)
		}
		if !met {
			t.Errorf("symabs %v: want %s; exit code %d\n%.1000s%s", args, want, code, stdout, stderr)
		}
	}
}

func (a answer) has(key, value string) bool {
	for _, p := range a.Properties {
		verdicts, basis, _ := strings.Cut(value, "@")
		if key == "trace" && p.Name == value {
			return len(p.Trace.States) > 0
		} else if key == "note" && strings.Contains(strings.Join(p.Notes, " "), value) {
			return true
		} else if key == "steps" && p.Name == verdicts {
			return basis == strconv.Itoa(len(p.Trace.Steps))
		} else if key == "rules" && p.Name == verdicts {
			return basis == strconv.Itoa(len(p.Strategy.Rules))
		} else if key == p.Name {
			return slices.Contains(strings.Split(verdicts, "|"), p.Verdict) && (basis == "" || basis == p.DecidedOn)
		}
	}
	for _, d := range a.Domains {
		if d.Location == key {
			rows := namesOf(d.Values, func(row []int) string { return strings.Join(namesOf(row, strconv.Itoa), ":") })
			return strings.Join(rows, ",") == value
		}
	}
	return false
}
