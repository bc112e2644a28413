package sweep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// A run is a process that has ended.
type run struct {
	stdout, stderr string
	exit           int
	seconds        float64
	peak           int64
	stopped        Status // Timeout or Memout if it was killed for that
}

var errMemory = errors.New("over the memory limit")

// execute runs a command in dir, and kills it when it passes a limit.
func execute(parent context.Context, dir string, args []string, timeout time.Duration, maxBytes int64) (run, error) {
	ctx, kill := context.WithCancelCause(parent)
	defer kill(nil)
	defer time.AfterFunc(timeout, func() { kill(context.DeadlineExceeded) }).Stop()

	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &stdout, &stderr, time.Second
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return run{}, err
	}
	go func() {
		for range time.Tick(50 * time.Millisecond) {
			if ctx.Err() != nil {
				return
			}
			if resident(cmd.Process.Pid) > maxBytes {
				kill(errMemory)
			}
		}
	}()
	err := cmd.Wait()
	seconds := time.Since(start).Seconds()
	if parent.Err() != nil {
		return run{}, parent.Err()
	}
	if cmd.ProcessState == nil {
		return run{}, err
	}
	r := run{stdout: stdout.String(), stderr: stderr.String(), exit: cmd.ProcessState.ExitCode(), seconds: seconds, peak: peak(cmd.ProcessState)}
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, errMemory):
		r.stopped = Memout
	case cause != nil:
		r.stopped = Timeout
	}
	return r, nil
}

// resident returns the memory that a process holds now, or 0 where there is no /proc to tell.
func resident(pid int) int64 {
	data, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	if err != nil {
		return 0
	}
	var total, pages int64
	if _, err := fmt.Sscan(string(data), &total, &pages); err != nil {
		return 0
	}
	return pages * int64(os.Getpagesize())
}

// complaint returns the end of what a run printed.
func (r run) complaint() string {
	text := r.stdout + r.stderr
	return fmt.Sprintf("exit code %d: %s", r.exit, text[max(len(text)-600, 0):])
}
