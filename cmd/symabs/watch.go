package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/symabs/symabs/internal/show/console"
)

// settling is how long the files must rest before a run starts. An editor saves in several steps.
const settling = 80 * time.Millisecond

// watch runs the command at hand, and again whenever one of its inputs is saved, until it is interrupted.
func (a *app) watch(files, inputs []string) error {
	if len(files) == 0 {
		return errNoModel
	} else if slices.Contains(files, standardInput) {
		return errors.New("--watch needs files: standard input cannot be saved again")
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

// follow sends the name of a file each time that it has been saved, until ctx ends. It watches folders,
// since many editors save by putting a new file in the place of the old.
func follow(ctx context.Context, files []string) (<-chan string, error) {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	names := map[string]string{}
	for _, file := range files {
		for _, path := range places(file) {
			if names[path] = file; watcher.Add(filepath.Dir(path)) != nil {
				return nil, errors.Join(fmt.Errorf("cannot watch %s: its folder is missing or cannot be read", file), watcher.Close())
			}
		}
	}
	saves := make(chan string)
	go func() {
		defer close(saves)
		defer func() { _ = watcher.Close() }() // nothing is left to watch for
		var settled <-chan time.Time
		var ready chan<- string
		for saved := files[0]; ; {
			select {
			case <-ctx.Done():
				return
			case event := <-watcher.Events:
				if name, ok := names[event.Name]; ok && event.Has(fsnotify.Write|fsnotify.Create) {
					saved, settled, ready = name, time.After(settling), nil
				}
			case err := <-watcher.Errors:
				if err != nil { // events were lost, and a save may be among them
					settled = time.After(settling)
				}
			case <-settled:
				ready = saves
			case ready <- saved:
				ready = nil
			}
		}
	}()
	return saves, nil
}

// places returns where a file is, and where it leads if it is a link. Each has a folder that is no link.
func places(file string) []string {
	path, _ := filepath.Abs(file) // without it no folder is found, which is reported
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
		return []string{path, target}
	}
	return []string{path}
}
