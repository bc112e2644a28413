package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"symabs": main})
}

// TestScripts runs the transcripts in testdata, each in a folder that holds the example models.
// With UPDATE=1 in the environment it rewrites the outputs that they compare with.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: updating(),
		Setup:         func(env *testscript.Env) error { return writeExamples(env.WorkDir) },
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "untimed": untimed, "json": isJSON},
	})
}

func updating() bool { return os.Getenv("UPDATE") != "" }

func writeExamples(dir string) error {
	for _, name := range exampleNames() {
		if err := os.WriteFile(filepath.Join(dir, name+".mas"), exampleText(name), 0o600); err != nil {
			return err
		}
	}
	return nil
}

// exits CODE COMMAND... runs a command and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		failed, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = failed.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// untimed prints the last standard output again, with TIME for each time.
func untimed(ts *testscript.TestScript, _ bool, _ []string) {
	fmt.Fprint(ts.Stdout(), times.ReplaceAllString(ts.ReadFile("stdout"), "TIME"))
}

// json PATH=VALUE... checks that standard output is one object with these values. A path is keys
// and indices with slashes between them, and a value is JSON.
func isJSON(ts *testscript.TestScript, _ bool, args []string) {
	var root map[string]any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &root))
	for _, arg := range args {
		path, want, _ := strings.Cut(arg, "=")
		var node any = root
		for key := range strings.SplitSeq(path, "/") {
			if list, ok := node.([]any); ok {
				i, err := strconv.Atoi(key)
				if err != nil || i >= len(list) {
					ts.Fatalf("%s: no element %s in %v", path, key, list)
				}
				node = list[i]
			} else if object, ok := node.(map[string]any); !ok {
				ts.Fatalf("%s: no field %s in %v", path, key, node)
			} else if node, ok = object[key]; !ok {
				ts.Fatalf("%s: no field %s in %v", path, key, object)
			}
		}
		if got, _ := json.Marshal(node); string(got) != want {
			ts.Fatalf("%s is %s, want %s", path, got, want)
		}
	}
}

var times = regexp.MustCompile(`\b\d+(\.\d+)? m?s\b|"seconds": [-+.e\d]+`)

// matches compares output with a transcript, in which times are free and a line "..." stands for
// any number of lines.
func matches(got, want string) bool {
	lines := func(text string) []string {
		var all []string
		for line := range strings.Lines(strings.TrimRight(times.ReplaceAllString(text, "TIME"), "\r\n ")) {
			all = append(all, strings.TrimRight(line, "\r\n "))
		}
		return all
	}
	var match func(got, want []string) bool
	match = func(got, want []string) bool {
		switch {
		case len(want) == 0:
			return len(got) == 0
		case strings.TrimSpace(want[0]) == "...":
			return match(got, want[1:]) || len(got) > 0 && match(got[1:], want)
		}
		return len(got) > 0 && got[0] == want[0] && match(got[1:], want[1:])
	}
	return match(lines(got), lines(want))
}

func TestMatches(t *testing.T) {
	for _, c := range []struct {
		got, want string
		ok        bool
	}{
		{"p true (3 states, 0.4 ms)\n", "p true (3 states, 1.2 s)", true},
		{"p true (3 states, 0.4 ms)\n", "p true (4 states, 0.4 ms)", false},
		{"a\nb\nc\nd\n", "a\n...\nd\n", true},
		{"a\nd\n", "a\n  ...\nd\n", true},
		{"a\nb\n", "a\n...\nd\n", false},
		{"a\nb\n", "a\n", false},
		{"a\n", "", false},
	} {
		if matches(c.got, c.want) != c.ok {
			t.Errorf("matches(%q, %q) is not %v", c.got, c.want, c.ok)
		}
	}
}

// runHere runs symabs inside the test's own process.
func runHere(args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	code = run(args, strings.NewReader(""), &out, &errs)
	return code, out.String(), errs.String()
}
