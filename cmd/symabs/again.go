package main

// A sweep and a watch run their command many times. Each run is a process of its own, since work that
// was left behind at a limit ends, and gives back its memory, only with its process.

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// untilInterrupted returns a context that ends on Ctrl-C or SIGTERM.
func untilInterrupted() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// mustBeRereadable refuses an input that only the first run would get, such as a pipe.
func mustBeRereadable(inputs []string) error {
	for _, name := range inputs {
		info, err := os.Stat(name)
		inherited := name == "/dev/stdin" || strings.HasPrefix(name, "/dev/fd/") || strings.HasPrefix(name, "/proc/self/fd/")
		if name != standardInput && (inherited || err == nil && !info.Mode().IsRegular() && !info.IsDir()) {
			return fmt.Errorf("%s can be read only once, and each run needs it; save it to a file", name)
		}
	}
	return nil
}

// again runs the command at hand with more flags, which override its own. When ctx ends, the run is interrupted.
func (a *app) again(ctx context.Context, flags, files []string, stdin io.Reader, stdout, stderr io.Writer) (outcome, error) {
	self, err := os.Executable()
	if err != nil {
		return badInput, err
	}
	run := exec.CommandContext(ctx, self, slices.Concat(a.words, flags, []string{"--"}, files)...)
	run.Stdin, run.Stdout, run.Stderr, run.WaitDelay = stdin, stdout, stderr, lingering
	run.Cancel = func() error {
		if run.Process.Signal(os.Interrupt) != nil { // Windows cannot send it
			return run.Process.Kill()
		}
		return nil
	}
	err = run.Run()
	code := -1
	if run.ProcessState != nil {
		code = run.ProcessState.ExitCode()
	}
	if i := slices.Index(exitCodes[:], code); i >= 0 {
		return outcome(i), nil
	}
	if ctx.Err() == nil {
		return undecided, fmt.Errorf("the run ended with no answer: %w", err)
	}
	return undecided, nil
}
