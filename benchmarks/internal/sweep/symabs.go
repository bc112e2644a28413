package sweep

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// grace is how long after its own time limit symabs is killed.
const grace = 10 * time.Second

// answer is the part of symabs's JSON that a result needs.
type answer struct {
	States     string
	Stopped    string
	Properties []struct{ Verdict, States string }
}

// measureSymabs checks the cell's property, and counts the states if the check did not.
func (s *Sweep) measureSymabs(ctx context.Context, dir string, r *Result) error {
	if err := s.runSymabs(ctx, dir, r, s.Timeout); err != nil || r.Status != Done || r.States != "" || r.Property == "" {
		return err
	}
	count := Result{Cell: r.Cell}
	count.Property = ""
	err := s.runSymabs(ctx, dir, &count, s.Timeout)
	r.States, r.CountSeconds = count.States, count.Seconds
	return err
}

func (s *Sweep) runSymabs(ctx context.Context, dir string, r *Result, timeout time.Duration) error {
	args := []string{"count"}
	if r.Property != "" {
		args = []string{"check", "-p", r.Property}
	}
	if r.Tool == Rudd {
		args = append(args, "--bdd", "rudd")
	}
	if r.Abstract != "" {
		args = append(args, "--abstract="+r.Abstract)
	}
	if r.Side != "" {
		args = append(args, "--"+r.Side)
	}
	args = append(args, "--json", "--timeout", timeout.String(), "--max-memory", fmt.Sprintf("%dMB", s.MaxMB), r.model())
	r.Command = "symabs " + strings.Join(args, " ")
	done, err := execute(ctx, dir, append([]string{s.Binary}, args...), timeout+grace, 2*s.maxBytes())
	if err != nil {
		return err
	}
	r.Seconds, r.PeakBytes = done.seconds, done.peak

	var a answer
	valid := json.Unmarshal([]byte(done.stdout), &a) == nil
	switch {
	case a.stop(done) != "":
		r.Status = a.stop(done)
	case valid && r.Property == "" && done.exit == 0:
		r.Status, r.States = Done, a.States
	case valid && len(a.Properties) == 1 && (done.exit <= 1 || done.exit == 3):
		r.Status, r.Verdict, r.States = Done, a.Properties[0].Verdict, a.Properties[0].States
	default:
		r.Status, r.Message = Failed, done.complaint()
	}
	return nil
}

// Check runs `symabs check` with some arguments. The verdict is those of all properties, with spaces between.
func (s *Sweep) Check(ctx context.Context, args ...string) (r Result, err error) {
	args = append([]string{s.Binary, "check", "--json", "--timeout", s.Timeout.String(), "--max-memory", fmt.Sprintf("%dMB", s.MaxMB)}, args...)
	done, err := execute(ctx, "", args, s.Timeout+grace, 2*s.maxBytes())
	r = Result{Status: Done, Seconds: done.seconds, PeakBytes: done.peak}
	var a answer
	switch valid := json.Unmarshal([]byte(done.stdout), &a) == nil; {
	case a.stop(done) != "":
		r.Status = a.stop(done)
	case !valid || len(a.Properties) == 0:
		r.Status, r.Message = Failed, done.complaint()
	}
	for _, p := range a.Properties {
		r.Verdict = strings.TrimSpace(r.Verdict + " " + p.Verdict)
	}
	return r, err
}

// stop returns the limit that has ended a run, if one has.
func (a answer) stop(done run) Status {
	switch {
	case done.stopped != "" || a.Stopped == "":
		return done.stopped
	case strings.Contains(a.Stopped, "memory"):
		return Memout
	}
	return Timeout
}
