package main

import (
	"context"
	"errors"
	"slices"
	"time"
)

const (
	// readerPeriod is how often standard output is asked whether it still has a reader.
	readerPeriod = 100 * time.Millisecond
	// readerGrace is how long work goes on without one. So the exit code of a short run does not
	// depend on when head happens to leave.
	readerGrace = time.Second
)

// errUnread ends work whose results nobody would see. It is not reported.
var errUnread = errors.New("standard output was closed")

// whileRead returns a context that ends with ctx, or soon after the reader of standard output has
// left, unless there is more to write: a file, or results on a standard error that is still read.
func (a *app) whileRead(ctx context.Context, outputs []*output, resultsOnErr bool) context.Context {
	if slices.ContainsFunc(outputs, func(o *output) bool { return !isStdout(o.Path) && !a.Out.Is(o.Path) }) {
		return ctx
	}
	read, cancel := context.WithCancelCause(ctx)
	go func() {
		for !a.Out.Abandoned() || resultsOnErr && !a.Err.Abandoned() {
			select {
			case <-ctx.Done():
				return
			case <-time.After(readerPeriod):
			}
		}
		time.AfterFunc(readerGrace, func() { cancel(errUnread) })
	}()
	return read
}
