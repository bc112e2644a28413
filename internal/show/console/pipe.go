package console

import (
	"errors"
	"os"
	"slices"
)

// IsBrokenPipe reports whether err says that the reader of a pipe has left.
func IsBrokenPipe(err error) bool {
	return slices.ContainsFunc(brokenPipe, func(broken error) bool { return errors.Is(err, broken) })
}

// Abandoned reports whether the reader of s has left. On Unix it need not take a write to tell.
func (s *Stream) Abandoned() bool {
	if f, ok := s.w.(*os.File); ok && hungUp(f) {
		return true
	}
	return IsBrokenPipe(s.WriteError())
}

// Is reports whether path, such as /dev/stdout, is a name of s.
func (s *Stream) Is(path string) bool {
	f, ok := s.w.(*os.File)
	if !ok {
		return false
	}
	own, errOwn := f.Stat()
	named, errNamed := os.Stat(path)
	return errOwn == nil && errNamed == nil && os.SameFile(own, named)
}
