package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	settling = 80 * time.Millisecond  // how long the files must rest before a run starts; an editor saves in several steps
	looking  = 500 * time.Millisecond // how often to look for a folder that is back, or a link that has moved
)

// A follower watches the folders of some files, since many editors save by putting a new file in the
// place of the old.
type follower struct {
	*fsnotify.Watcher
	files []string
	names map[string]string // of the file at each place that is watched
}

// follow sends the name of a file each time that it has been saved, until ctx ends.
func follow(ctx context.Context, files []string) (<-chan string, error) {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	f := &follower{Watcher: watcher, files: files}
	if _, lost := f.aim(); lost != "" {
		return nil, errors.Join(fmt.Errorf("cannot watch %s: its folder is missing or cannot be read", lost), f.Close())
	}
	saves := make(chan string)
	go f.send(ctx, saves)
	return saves, nil
}

// aim watches the places where the files are now. It names a file whose place is new, and one whose
// place cannot be watched, if there are any.
func (f *follower) aim() (moved, lost string) {
	before, watched := f.names, f.WatchList()
	f.names = map[string]string{}
	for _, file := range f.files {
		for _, path := range places(file) {
			switch folder := filepath.Dir(path); {
			case before[path] != "" && slices.Contains(watched, folder):
				f.names[path] = file
			case f.Add(folder) == nil:
				f.names[path], moved = file, file
			default:
				lost = file
			}
		}
	}
	return moved, lost
}

func (f *follower) send(ctx context.Context, saves chan<- string) {
	defer close(saves)
	defer func() { _ = f.Close() }() // nothing is left to watch for
	var settled <-chan time.Time
	var ready chan<- string
	saved, look := f.files[0], time.Tick(looking)
	changed := func(file string) {
		if file != "" {
			saved, settled, ready = file, time.After(settling), nil
		}
	}
	for {
		select {
		case <-ctx.Done():
			return
		case event := <-f.Events:
			if event.Has(fsnotify.Write | fsnotify.Create) {
				changed(f.names[event.Name])
			}
		case err := <-f.Errors:
			if err != nil { // events were lost, and a save may be among them
				changed(saved)
			}
		case <-look:
			moved, _ := f.aim()
			changed(moved)
		case <-settled:
			f.aim() // the run reads whatever has moved by now
			ready = saves
		case ready <- saved:
			ready = nil
		}
	}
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
