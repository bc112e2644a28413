// Package peer builds and reads the other model checkers' runs on an exported model. The tests of
// the exporters and the benchmarks share it.
package peer

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/export"
)

// A Checker is another model checker.
type Checker struct {
	Name   string
	Target export.Target

	file     string
	programs []string
	commands func(Options) (build [][]string, run []string)
	read     func(output string) Report
}

// All lists the checkers.
var All = []*Checker{Spin, Rumur, NuSMV}

// Options say how a checker is to run.
type Options struct {
	// Testing compiles without optimisation, and searches on after a violation.
	Testing bool
	// States is about how many there are, so that the hash table starts at the right size.
	States int64
	// Bits is the size of a state, rounded up.
	Bits int
}

// A Report is what a checker found.
type Report struct {
	Complete bool     // it saw every state, or stopped at a violation
	States   int64    // 0 if it printed no exact number
	Violated []string // names of invariants, as the export spells them
	Faulty   bool
}

// Missing returns an error if a program that the checker needs is not on the path.
func (c *Checker) Missing() error {
	for _, program := range c.programs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is not on the path", program)
		}
	}
	return nil
}

// Build compiles an exported model in dir, and returns the command that checks it there.
func (c *Checker) Build(ctx context.Context, dir string, model []byte, o Options) ([]string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, c.file), model, 0o644); err != nil {
		return nil, err
	}
	if c.Target == export.SMV {
		if err := os.WriteFile(filepath.Join(dir, orderFile), export.Order(model), 0o644); err != nil {
			return nil, err
		}
	}
	build, run := c.commands(o)
	for _, args := range build {
		cmd := exec.CommandContext(ctx, args[0], args[1:]...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%s: %w\n%.2000s", strings.Join(args, " "), err, out)
		}
	}
	if run[0] == verifier() {
		run[0] = filepath.Join(dir, run[0])
	}
	return run, nil
}

// Commands shows how the checker is built and run.
func (c *Checker) Commands(o Options) string {
	build, run := c.commands(o)
	var lines []string
	for _, args := range append(build, run) {
		lines = append(lines, strings.Join(args, " "))
	}
	return strings.Join(lines, "; ")
}

// Read interprets all that a run printed.
func (c *Checker) Read(output string) Report {
	r := c.read(output)
	slices.Sort(r.Violated)
	r.Violated = slices.Compact(r.Violated)
	return r
}

func verifier() string {
	if runtime.GOOS == "windows" {
		return "verifier.exe"
	}
	return "verifier"
}

func compile(o Options, args ...string) []string {
	flags := []string{"cc", "-w", "-o", verifier(), "-O0"}
	if !o.Testing {
		flags[len(flags)-1] = "-O3"
		if runtime.GOARCH == "amd64" {
			flags = append(flags, "-march=native")
		}
	}
	return append(flags, args...)
}
