package sweep

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
)

// fake opens a sweep whose symabs logs each call, proves sizes below 5 and times out on the rest.
func fake(t *testing.T) (s *Sweep, calls func() int) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for symabs is a shell script")
	}
	dir := t.TempDir()
	s = &Sweep{Out: dir, Binary: filepath.Join(dir, "symabs"), Timeout: time.Minute, MaxMB: 1000}
	script := `#!/bin/sh
printf x >> "$0.log"
if grep -q 'const int N = [1-4];' model.mas; then echo '{"properties": [{"verdict": "true", "states": "7"}]}'
else echo '{"stopped": "time"}'; exit 3; fi`
	if err := os.WriteFile(s.Binary, []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := s.Open(t.Context()); err != nil {
		t.Fatal(err)
	}
	return s, func() int {
		log, _ := os.ReadFile(s.Binary + ".log")
		return len(log)
	}
}

func ring(size int) Cell {
	return Cell{Tool: Symabs, Family: "ring", Size: size, Property: "exclusive"}
}

func TestASweepResumes(t *testing.T) {
	s, calls := fake(t)
	plan := []Series{{ring(3), ring(5), ring(7)}}
	jobs := func() int {
		var b strings.Builder
		s.printJobs(&b, "cell", plan)
		return strings.Count(b.String(), "\n")
	}
	step := func(why string, wantJobs, wantCalls int) {
		t.Helper()
		listed := jobs()
		results, err := s.Run(t.Context(), plan, Mode{})
		if err != nil || len(results) != 2 || results[ring(3)].States != "7" || results[ring(5)].Status != Timeout {
			t.Fatalf("%s: got %+v, %v", why, results, err)
		}
		if listed != wantJobs || calls() != wantCalls {
			t.Errorf("%s: %d jobs and %d calls, want %d and %d", why, listed, calls(), wantJobs, wantCalls)
		}
	}
	step("at first", 3, 2)
	step("again", 0, 2)
	s.Timeout *= 2
	step("with more time", 2, 3)
	if err := os.WriteFile(s.path(ring(3)), []byte(`{"tool": "sym`), 0o644); err != nil {
		t.Fatal(err)
	}
	step("with a damaged result", 1, 4)
	if r, _ := s.Stored(ring(3)); !s.settled(r) || (&Sweep{build: "another"}).settled(r) {
		t.Error("a result must hold for its own build only")
	}
}

func TestAJobGivesItsCell(t *testing.T) {
	want := Cell{Tool: Rudd, Family: "postal", Size: 9, Candidates: 2, Property: "dispatch", Abstract: "A1,A2", Side: "must", Seed: 4}
	var got Cell
	flags := pflag.NewFlagSet("cell", pflag.ContinueOnError)
	got.Flags(flags)
	if err := flags.Parse(want.args()); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, want := shellLine([]string{"a/b", "--out=it's here"}), `a/b '--out=it'\''s here'`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestARunIsKilledAtItsLimits(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory is watched only on Linux")
	}
	for want, limits := range map[Status]struct {
		time  time.Duration
		bytes int64
	}{Timeout: {time.Millisecond, 1 << 40}, Memout: {time.Hour, 1}} {
		if r, err := execute(t.Context(), t.TempDir(), []string{"sleep", "60"}, limits.time, limits.bytes); err != nil || r.stopped != want {
			t.Errorf("got %+v, %v; want %s", r, err, want)
		}
	}
}

func TestAgree(t *testing.T) {
	result := func(status Status, verdict, states string) Result {
		return Result{Status: status, Verdict: verdict, States: states}
	}
	first := result(Done, "true", "7")
	if err := Agree(result(Timeout, "", ""), first, result(Done, "true", ""), first); err != nil {
		t.Error(err)
	}
	if Agree(first, result(Done, "true", "8")) == nil || Agree(first, result(Done, "false", "7")) == nil {
		t.Error("a disagreement went unnoticed")
	}
}
