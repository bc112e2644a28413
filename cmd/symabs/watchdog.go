package main

// The watchdog ends work that runs out of time or memory or is interrupted, even work that does not
// look at its context.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/symabs/symabs/internal/limits/memory"
	"github.com/symabs/symabs/internal/table"
)

const (
	// grace is how long work may take to notice that it must stop, before it is left behind. The
	// rest of a second is for the report.
	grace = 400 * time.Millisecond
	// lingering is how long after a stop further signals are still caught.
	lingering = 2 * time.Second
	// memoryPeriod is how often the process is measured.
	memoryPeriod = 50 * time.Millisecond
	// runtimeMemory is allowed on top of a limit, for the program itself and the loaded model.
	runtimeMemory = 32 * memory.MB
	// A run that outlasts tinyRun gets preparedHeap on large pages.
	tinyRun, preparedHeap = 5 * time.Millisecond, 48 * memory.MB
)

// runLimits bound one run.
type runLimits struct {
	Time   time.Duration // 0 for none
	Memory memory.Size   // 0 for none
}

// defaultMemory returns a limit that stops a run before the machine's or the cgroup's memory is
// gone, or 0 if their size is unknown.
func defaultMemory() memory.Size { return memory.Available() / 4 * 3 }

// A stopReason is the reason why a run ended early.
type stopReason struct {
	Kind    string // "time", "memory" or "interrupt"
	message string
}

// Error says which limit was reached.
func (s *stopReason) Error() string { return s.message }

// outOfMemory returns the stopReason for l's memory limit.
func (l runLimits) outOfMemory() *stopReason {
	if l.Memory == 0 {
		return &stopReason{"memory", "the memory ran out"}
	}
	return &stopReason{"memory", fmt.Sprintf("the memory limit of %v was reached", l.Memory)}
}

// start returns a context that is cancelled, with a *stopReason as its cause, at a limit or on Ctrl-C.
// Until release is called, Go's collector also works to stay under the memory limit.
func (l runLimits) start() (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	softLimit := debug.SetMemoryLimit(-1)
	if l.Memory > 0 {
		debug.SetMemoryLimit(min(softLimit, int64(max(l.Memory, runtimeMemory))))
	}
	preparing := time.AfterFunc(tinyRun, func() {
		if l.Memory == 0 || l.Memory > 8*preparedHeap {
			table.Prepare(int(preparedHeap))
		}
	})
	go func() {
		cancel(l.watch(ctx, signals))
		// Whatever is still running well after the grace can be killed with another Ctrl-C.
		time.AfterFunc(lingering, func() { signal.Stop(signals) })
	}()
	return ctx, func() {
		preparing.Stop()
		cancel(nil)
		debug.SetMemoryLimit(softLimit)
	}
}

// watch waits for a reason to stop.
func (l runLimits) watch(ctx context.Context, signals <-chan os.Signal) error {
	var deadline, measure <-chan time.Time
	if l.Time > 0 {
		deadline = time.After(l.Time)
	}
	if l.Memory > 0 {
		measure = time.Tick(memoryPeriod)
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-signals:
			return &stopReason{"interrupt", "the run was interrupted"}
		case <-deadline:
			return &stopReason{"time", fmt.Sprintf("the time limit of %v was reached", l.Time)}
		case <-measure:
			if l.exceeded() {
				return l.outOfMemory()
			}
		}
	}
}

// exceeded reports whether the process is well over its memory limit, garbage aside. The engine
// keeps to the limit by itself; this catches what it does not count.
func (l runLimits) exceeded() bool {
	ceiling := l.Memory + l.Memory/4 + runtimeMemory
	if memory.InUse() <= ceiling {
		return false
	}
	debug.FreeOSMemory()
	return memory.InUse() > ceiling
}

// abandonable returns what work returns. If ctx ends and work does not follow soon, abandonable returns the
// cause and leaves work running, so the process should exit. A panic of work is an internal error.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- outcome{err: fmt.Errorf("internal error: %v. This is a bug in symabs; please report it with the model\n%s", cause, debug.Stack())}
			}
		}()
		value, err := work()
		if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			err = context.Cause(ctx)
		}
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	wait := grace
	if stop, ok := errors.AsType[*stopReason](context.Cause(ctx)); ok && stop.Kind == "memory" {
		wait = memoryPeriod // any more growth could be more than the machine has left
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(wait):
		var zero T
		return zero, context.Cause(ctx)
	}
}
