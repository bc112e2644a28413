package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/peer"
)

const (
	compileLimit = 10 * time.Minute
	hintLimit    = 10 * time.Second // for the count that sizes a peer's hash table
)

// findPeer returns the installed peer that a tool names, or nil for a back end of symabs.
func findPeer(tool string) (*peer.Checker, error) {
	if tool == Symabs || tool == Rudd {
		return nil, nil
	}
	for _, c := range peer.All {
		if c.Name == tool {
			return c, c.Missing()
		}
	}
	return nil, fmt.Errorf("no tool %q; there are symabs, rudd, spin, rumur and nusmv", tool)
}

// Available returns an error if a tool is unknown or not installed.
func Available(tool string) error {
	_, err := findPeer(tool)
	return err
}

// measurePeer exports the model with the cell's one property, compiles it, and times the search.
func (s *Sweep) measurePeer(ctx context.Context, dir string, c *peer.Checker, r *Result) error {
	if r.Property == "" && r.File == "" || r.Abstract != "" || r.Side != "" {
		return errors.New("a peer needs --property, and runs only the concrete model")
	}
	asked := []string{"-p", r.Property}
	if r.Property == "" { // it only counts
		asked = []string{"-f", "AG true", "-p", "f1"}
	}
	exported, err := execute(ctx, dir, append([]string{s.Binary, "export", "--to", string(c.Target), r.model()}, asked...), compileLimit, 2*s.maxBytes())
	if err != nil {
		return err
	}
	if exported.exit != 0 {
		r.Status, r.Message = Failed, exported.complaint()
		return nil
	}
	o, err := s.hints(ctx, dir, r.File)
	if err != nil {
		return err
	}
	r.Command = c.Commands(o)

	building, cancel := context.WithTimeout(ctx, compileLimit)
	defer cancel()
	start := time.Now()
	args, err := c.Build(building, dir, []byte(exported.stdout), o)
	if r.CompileSeconds = time.Since(start).Seconds(); err != nil {
		r.Status, r.Message = Failed, err.Error()
		return ctx.Err()
	}
	done, err := execute(ctx, dir, args, s.Timeout, s.maxBytes())
	if err != nil {
		return err
	}
	r.Seconds, r.PeakBytes = done.seconds, done.peak
	r.take(done, c.Read(done.stdout+done.stderr))
	return nil
}

func (r *Result) take(done run, report peer.Report) {
	switch {
	case done.stopped != "":
		r.Status = done.stopped
	case strings.Contains(done.stdout+done.stderr, "out of memory"):
		r.Status = Memout
	case !report.Complete:
		r.Status, r.Message = Failed, done.complaint()
	case report.Faulty:
		r.Status, r.Verdict = Done, "error"
	case len(report.Violated) > 0:
		r.Status, r.Verdict = Done, "false"
	default:
		r.Status, r.Verdict = Done, "true"
		if report.States > 0 {
			r.States = strconv.FormatInt(report.States, 10)
		}
	}
}

// hints tells a peer, for free, how many states there are and how large each is.
func (s *Sweep) hints(ctx context.Context, dir, file string) (peer.Options, error) {
	m, err := frontend.Load([]string{cmp.Or(file, filepath.Join(dir, modelFile))}, frontend.Options{})
	if err != nil {
		return peer.Options{}, err
	}
	var o peer.Options
	for _, cell := range m.Cells {
		if cell.Lo < cell.Hi {
			o.Bits += bits.Len(uint(cell.Hi - cell.Lo + 1)) // Rumur has one more value, for undefined
		}
	}
	count := Result{Cell: Cell{Tool: Symabs, File: file}}
	if err := s.runSymabs(ctx, dir, &count, hintLimit); err != nil {
		return o, err
	}
	fitting := s.maxBytes() / 64
	if o.States, err = strconv.ParseInt(count.States, 10, 64); err != nil || o.States > fitting {
		o.States = fitting
	}
	return o, nil
}
