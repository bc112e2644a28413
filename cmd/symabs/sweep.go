package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/show/report"
)

// A sweep runs a command for each size that the -D flags list.
type sweep struct {
	*app
	files []string
	model []byte          // what stands for the file -
	said  map[string]bool // what runs have written to standard error
}

func (a *app) sweep(f *jobFlags, files []string, outputs ...*output) error {
	if slices.ContainsFunc(append(outputs, f.profiles.cpu, f.profiles.heap), func(o *output) bool { return o.Path != "" }) {
		return errors.New("a sweep writes no file; give each -D one value for that")
	}
	if err := mustBeRereadable(append([]string{f.order}, files...)); err != nil {
		return err
	}
	all, err := sizes(f.model.axes)
	if err != nil {
		return err
	}
	s := &sweep{app: a, files: files, said: map[string]bool{}}
	if slices.Contains(files, standardInput) {
		if s.model, err = io.ReadAll(io.LimitReader(a.stdin, limits.FileBytes+1)); err != nil {
			return err
		}
	}
	table := report.NewSweep(a.Out, namesOf(f.model.axes, func(x axis) string { return x.name }), all, a.json)
	a.json = false // each row is an object of its own
	ctx, release := untilInterrupted()
	defer release()
	ctx = a.whileRead(ctx, nil, false)
	defer table.Close()
	for _, size := range all {
		if ctx.Err() != nil {
			a.note(undecided)
			break
		}
		var flags []string
		for i, x := range f.model.axes {
			flags = append(flags, fmt.Sprintf("--define=%s=%d", x.name, size[i]))
		}
		if err := s.row(ctx, table, size, flags); err != nil {
			return err
		}
	}
	return nil
}

func (s *sweep) row(ctx context.Context, table *report.Sweep, size []int, flags []string) error {
	var document, messages bytes.Buffer
	started := time.Now()
	stop := s.Progress(func() string { return table.Progress(size, time.Since(started)) })
	o, lost := s.again(ctx, append(flags, "--json"), s.files, bytes.NewReader(s.model), &document, &messages)
	stop()
	s.note(o)
	row := report.NewRow(size, document.Bytes(), time.Since(started), lost)
	// The table tells of limits and figures, and a warning is mostly the same at each size.
	if text := messages.String(); !s.said[text] && row.Speaks() {
		s.said[text] = true
		s.Err.Text(text)
	}
	return table.Add(row)
}
