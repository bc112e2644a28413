package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/symabs/symabs/internal/show/console"
)

// watch runs the command at hand, and again whenever one of its inputs is saved, until it is interrupted.
func (a *app) watch(files, inputs []string) error {
	if len(files) == 0 {
		return errNoModel
	} else if slices.Contains(files, standardInput) {
		return errors.New("--watch needs files: standard input cannot be saved again")
	}
	if err := mustBeRereadable(inputs); err != nil {
		return err
	}
	ctx, release := untilInterrupted()
	defer release()
	ctx = a.whileRead(ctx, nil, false)
	saves, err := follow(ctx, inputs)
	if err != nil {
		return err
	}
	for a.json = false; ctx.Err() == nil; { // each run prints its own object
		run, cancel := context.WithCancel(ctx)
		ended := make(chan struct{})
		go func() {
			o, err := a.again(run, []string{"--watch=false"}, files, nil, a.stdout, a.stderr)
			if err != nil {
				a.Err.Text(err.Error())
			}
			if a.outcome = o; run.Err() == nil {
				a.Err.Line(console.Faint.Of("waiting for a file to be saved; Ctrl-C ends"))
			}
			close(ended)
		}()
		saved, more := <-saves
		cancel()
		if <-ended; more {
			a.Err.Line()
			a.Err.Line(console.Bold.Of(saved+" was saved"), console.Faint.Of(" at "+time.Now().Format(time.TimeOnly)))
		}
	}
	return nil
}
