package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

var rivals = []contestant{{name: "symabs"}, {name: "spin"}}

func run(status sweep.Status, states string, seconds float64, megabytes int64) sweep.Result {
	return sweep.Result{Status: status, States: states, Seconds: seconds, PeakBytes: megabytes * 1e6}
}

func raced(path string, ours, theirs sweep.Result) *model {
	ours.Cell, theirs.Cell = sweep.Cell{Tool: "symabs", File: path}, sweep.Cell{Tool: "spin", File: path}
	return &model{path: path, results: []sweep.Result{ours, theirs}}
}

func TestFindListsModelsWithTheirCounts(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{
		"a.mas":           {Data: []byte("// Why.\n//> count => 12\nsystem P;\n")},
		"b.xml":           {Data: []byte("//> count -D N=2 => 7\n")},
		"deep/c.xta":      {Data: []byte("//> count --timeout 5m => 345\r\n")},
		"notes/README.md": {Data: []byte("//> count => 1\n")},
	}); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	a := &model{path: filepath.Join(dir, "a.mas"), expected: "12"}
	want := []*model{a, {path: filepath.Join(dir, "b.xml")}, {path: filepath.Join(dir, "deep", "c.xta"), expected: "345"}, a}
	got, err := find([]string{".", "a.mas"})
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(model{})); diff != "" || err != nil {
		t.Errorf("%v\n%s", err, diff)
	}
	for _, folders := range [][]string{nil, {"notes"}, {"a.mas", "missing"}} {
		if _, err := find(folders); err == nil {
			t.Errorf("find(%q) gives no error", folders)
		}
	}
}

func TestTheTableTakesTheStatesFromWhoeverFinished(t *testing.T) {
	got := table(rivals, []*model{
		raced("models/both.mas", run(sweep.Done, "12", 0.5, 10), run(sweep.Done, "12", 2, 130)),
		raced("theirs.xta", run(sweep.Timeout, "", 120, 50), run(sweep.Done, "345", 30, 900)),
		raced("ours.xml", run(sweep.Done, "1234567890123456", 1, 20), run(sweep.Failed, "", 0, 0)),
	})
	want := sweep.Table{
		{"model", "states", "symabs, s", "MB", "spin, s", "MB", "ratio"},
		{"both", "12", "0.500", "10", "2.00", "130", "4.00"},
		{"theirs", "345", "timeout", "50", "30.0", "900", "0.250"},
		{"ours", "1.23e+15", "1.00", "20", "failed", "?", ""},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSummary(t *testing.T) {
	done := func(seconds float64, megabytes int64) sweep.Result { return run(sweep.Done, "1", seconds, megabytes) }
	got := summary(rivals, []*model{ // the ratios are 1, 4, 1/2, 16 and 1
		raced("both under the floor", done(0.09, 10), done(0.01, 10)),
		raced("one under the floor, and larger where it does not count", done(0.001, 500), done(0.4, 100)),
		raced("slower and larger", done(2, 300), done(1, 200)),
		raced("stopped, so its memory tells nothing", done(1, 300), run(sweep.Timeout, "", 16, 200)),
		raced("smaller", done(1, 200), done(1, 300)),
		raced("they failed", done(9, 300), run(sweep.Failed, "", 1, 200)),
		raced("we failed", run(sweep.Failed, "", 9, 300), done(1, 200)),
	})
	want := `Against spin, on 5 models: the geometric mean is 2.00 times as fast; slower on 1; more memory on 1 of those where it takes over 100 MB.
Times under 0.1 s count as that.
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestCheckFindsWrongCountsAndFailures(t *testing.T) {
	counts := func(states string) sweep.Result { return run(sweep.Done, states, 1, 1) }
	for _, c := range []struct {
		expected string
		theirs   sweep.Result
		want     string
	}{
		{"12", counts("12"), "<nil>"},
		{"12", sweep.Result{Status: sweep.Timeout}, "<nil>"},
		{"", counts("12"), "<nil>"},
		{"", counts("13"), "m.mas-symabs has 12 states, but m.mas-spin has 13"},
		{"13", sweep.Result{Status: sweep.Memout}, "m.mas-symabs has 12 states, but its file says 13"},
		{"12", sweep.Result{Status: sweep.Failed, Message: "no compiler"}, "m.mas-spin failed: no compiler"},
	} {
		m := raced("m.mas", counts("12"), c.theirs)
		m.expected = c.expected
		if got := fmt.Sprint(check([]*model{m})); got != c.want {
			t.Errorf("got %s; want %s", got, c.want)
		}
	}
}
