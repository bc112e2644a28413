package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/show/safefile"
)

const modelFile = "model.mas"

// A Sweep is a folder of results, and the limits under which new ones are measured.
type Sweep struct {
	Out     string
	Binary  string // symabs
	Timeout time.Duration
	MaxMB   int

	build string
}

// Flags declares the flags that set s.
func (s *Sweep) Flags(flags *pflag.FlagSet, out string, timeout time.Duration) {
	flags.StringVar(&s.Out, "out", out, "the `FOLDER` for results")
	flags.StringVar(&s.Binary, "symabs", "", "the `BINARY` to measure (default: built from this checkout)")
	flags.DurationVar(&s.Timeout, "timeout", timeout, "for each run")
	flags.IntVar(&s.MaxMB, "max-mb", 4000, "the memory limit of each run, in megabytes")
}

func (s *Sweep) maxBytes() int64 { return int64(s.MaxMB) * 1e6 }

// Open makes the folder, and builds symabs unless a binary was given.
func (s *Sweep) Open(ctx context.Context) error {
	if s.Timeout <= 0 || s.MaxMB <= 0 {
		return errors.New("--timeout and --max-mb must be positive")
	}
	err := os.MkdirAll(filepath.Join(s.Out, "cells"), 0o755)
	if err == nil && s.Binary == "" {
		s.Binary, err = s.compile(ctx, "cmd/symabs")
	}
	if err == nil {
		s.Binary, err = exec.LookPath(s.Binary)
	}
	if err == nil {
		s.Binary, err = filepath.Abs(s.Binary)
	}
	if err != nil {
		return err
	}
	binary, err := os.Open(s.Binary)
	if err != nil {
		return err
	}
	// Streamed, because Linux charges a child with the peak memory of its parent.
	hash := sha256.New()
	_, err = binary.WriteTo(hash)
	s.build = fmt.Sprintf("%.6x", hash.Sum(nil))
	return errors.Join(err, binary.Close())
}

// compile builds one of the project's commands into the folder. Equal sources give equal binaries.
func (s *Sweep) compile(ctx context.Context, command string) (string, error) {
	path := filepath.Join(s.Out, "bin", filepath.Base(command))
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	cmd := exec.CommandContext(ctx, "go", "build", "-buildvcs=false", "-o", path, "github.com/symabs/symabs/"+command)
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s, which needs a checkout: %w\n%s", command, err, out)
	}
	return path, nil
}

func (s *Sweep) path(c Cell) string { return filepath.Join(s.Out, "cells", c.String()+".json") }

// Stored returns the result that the folder has for a cell.
func (s *Sweep) Stored(c Cell) (r Result, ok bool) {
	data, err := os.ReadFile(s.path(c))
	return r, err == nil && json.Unmarshal(data, &r) == nil && r.Cell == c
}

// settled reports whether to run a stored cell again could give nothing new.
func (s *Sweep) settled(r Result) bool {
	return r.Build == s.build && (r.Status == Done ||
		r.Status == Timeout && r.LimitSeconds >= s.Timeout.Seconds() ||
		r.Status == Memout && r.LimitBytes >= s.maxBytes())
}

// Resume returns the stored result of a cell, or else measures and stores it.
func (s *Sweep) Resume(ctx context.Context, c Cell) (Result, error) {
	if r, ok := s.Stored(c); ok && s.settled(r) {
		return r, nil
	}
	r, err := s.Measure(ctx, c)
	if err != nil {
		return r, err
	}
	return r, s.Store(r)
}

// Store writes a result, whole or not at all.
func (s *Sweep) Store(r Result) error {
	data, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return safefile.Write(s.path(r.Cell), append(data, '\n'), nil)
}

// Measure runs a cell. A tool that fails or meets a limit gives a result, not an error.
func (s *Sweep) Measure(ctx context.Context, c Cell) (r Result, err error) {
	r = Result{
		Cell: c, Build: s.build, LimitSeconds: s.Timeout.Seconds(), LimitBytes: s.maxBytes(),
		Machine: fmt.Sprintf("%s/%s, %d cores", runtime.GOOS, runtime.GOARCH, runtime.NumCPU()),
	}
	checker, err := findPeer(c.Tool)
	if err != nil {
		return r, err
	}
	dir, err := os.MkdirTemp("", "symabs-cell-")
	if err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := c.write(dir); err != nil {
		return r, err
	}
	if checker == nil {
		err = s.measureSymabs(ctx, dir, &r)
	} else {
		err = s.measurePeer(ctx, dir, checker, &r)
	}
	if err == nil {
		fmt.Fprintf(os.Stderr, "%-44s %8s %6s MB  %s\n", c, r.Time(), r.Memory(), r.Message)
	}
	return r, err
}
