package main

import (
	"context"
	"errors"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/symabs/symabs/internal/limits/memory"
)

func wantStop(t *testing.T, err error, kind string) {
	t.Helper()
	if stop, ok := errors.AsType[*stopReason](err); !ok || stop.Kind != kind {
		t.Errorf("got %v, want a stop for %s", err, kind)
	}
}

func obedient(ctx context.Context) func() (int, error) {
	return func() (int, error) {
		<-ctx.Done()
		return 0, ctx.Err()
	}
}

func TestWorkThatEndsKeepsItsAnswer(t *testing.T) {
	ctx, release := runLimits{Time: time.Hour, Memory: memory.TB}.start()
	defer release()
	if n, err := abandonable(ctx, func() (int, error) { return 7, nil }); n != 7 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
}

func TestDeafWorkIsLeftBehind(t *testing.T) {
	ctx, release := runLimits{Time: time.Millisecond}.start()
	defer release()
	_, err := abandonable(ctx, obedient(t.Context()))
	wantStop(t, err, "time")
}

func TestMemoryThatTheEngineDoesNotCount(t *testing.T) {
	hoard := make([]byte, 100*memory.MB)
	ctx, release := runLimits{Memory: memory.MB}.start()
	defer release()
	_, err := abandonable(ctx, obedient(ctx))
	wantStop(t, err, "memory")
	runtime.KeepAlive(hoard)
}

func TestInterrupt(t *testing.T) {
	ctx, release := runLimits{}.start()
	defer release()
	self, _ := os.FindProcess(os.Getpid())
	if err := self.Signal(os.Interrupt); err != nil {
		t.Skip("a process cannot interrupt itself here:", err)
	}
	_, err := abandonable(ctx, obedient(ctx))
	wantStop(t, err, "interrupt")
}
