package watchdog

import (
	"context"
	"errors"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/symabs/symabs/internal/memory"
)

func wantStop(t *testing.T, err error, kind string) {
	t.Helper()
	if stop, ok := errors.AsType[*Stop](err); !ok || stop.Kind != kind {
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
	ctx, release := Limits{Time: time.Hour, Memory: memory.TB}.Start()
	defer release()
	if n, err := Await(ctx, func() (int, error) { return 7, nil }); n != 7 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
}

func TestDeafWorkIsLeftBehind(t *testing.T) {
	ctx, release := Limits{Time: time.Millisecond}.Start()
	defer release()
	_, err := Await(ctx, obedient(t.Context()))
	wantStop(t, err, "time")
}

func TestMemoryThatTheEngineDoesNotCount(t *testing.T) {
	hoard := make([]byte, 100*memory.MB)
	ctx, release := Limits{Memory: memory.MB}.Start()
	defer release()
	_, err := Await(ctx, obedient(ctx))
	wantStop(t, err, "memory")
	runtime.KeepAlive(hoard)
}

func TestInterrupt(t *testing.T) {
	ctx, release := Limits{}.Start()
	defer release()
	self, _ := os.FindProcess(os.Getpid())
	if err := self.Signal(os.Interrupt); err != nil {
		t.Skip("a process cannot interrupt itself here:", err)
	}
	_, err := Await(ctx, obedient(ctx))
	wantStop(t, err, "interrupt")
}
