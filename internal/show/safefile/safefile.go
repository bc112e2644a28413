// Package safefile writes output files whole or not at all, and never over an input or a file of
// another kind.
package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks is the longest chain of symbolic links that is followed, as on Linux.
const maxLinks = 40

// An Output is a file that a user has named, and what is to go there.
type Output struct {
	Path string
	Kind Kind
}

// Check returns an error if o is one of the inputs under any name, holds another kind of file, or
// plainly cannot be written. It lets a command refuse before it does long work.
func (o Output) Check(inputs []string) error { return o.check(nil, inputs) }

// Write checks o again, since the work may have taken hours, and puts data there.
func (o Output) Write(data []byte, inputs []string) error {
	if err := o.check(data, inputs); err != nil {
		return err
	}
	return Write(o.Path, data, inputs)
}

func (o Output) check(data []byte, inputs []string) error {
	target, stream, err := locate(o.Path, inputs)
	if err == nil && !stream {
		err = o.Kind.admit(o.Path, target, data)
	}
	return describe(o.Path, err)
}

// Same reports whether writing to a and then to b would lose what was written to a.
func Same(a, b string) bool {
	a, streamA, errA := locate(a, nil)
	b, streamB, errB := locate(b, nil)
	return errA == nil && errB == nil && !streamA && !streamB && a == b
}

// Write puts data at path, whatever kind of file is there. A regular file is replaced in one step
// and keeps its permissions, a symbolic link is followed, and a device or pipe is written to and
// left in place.
func Write(path string, data []byte, inputs []string) error {
	target, stream, err := locate(path, inputs)
	switch {
	case err != nil:
	case stream:
		err = pour(path, data)
	default:
		err = replace(target, data)
	}
	return describe(path, err)
}

// locate returns the file that path stands for, or that it is a stream, which has no contents to
// replace.
func locate(path string, inputs []string) (target string, stream bool, err error) {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return "", false, errors.New("the name is empty")
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return "", false, err
	case info.IsDir():
		return "", false, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return path, true, nil
	default:
		for _, input := range inputs {
			if other, err := os.Stat(input); err == nil && os.SameFile(info, other) {
				return "", false, fmt.Errorf("it is the input %s", input)
			}
		}
	}
	if target, stream, err = follow(path); err == nil && !stream && info != nil && info.Mode().Perm()&0o200 == 0 {
		err = errors.New("it is read-only")
	}
	return target, stream, err
}

// follow resolves symbolic links, the last of which may dangle.
func follow(path string) (target string, stream bool, err error) {
	for range maxLinks {
		dir, name := filepath.Split(path)
		if dir, err = realFolder(dir); err != nil {
			return "", false, err
		}
		path = filepath.Join(dir, name)
		// /dev/stdout may lead to a regular file that the shell has opened for us.
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd" {
			return path, true, nil
		}
		if info, _ := os.Lstat(path); info == nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, false, nil
		}
		if path, err = os.Readlink(path); err != nil {
			return "", false, err
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path
		}
	}
	return "", false, errors.New("too many symbolic links")
}

func realFolder(dir string) (string, error) {
	resolved, err := filepath.EvalSymlinks(dir + ".")
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("there is no folder %s", filepath.Clean(dir))
	} else if err != nil {
		return "", err
	}
	if !filepath.IsAbs(resolved) {
		// The working directory may itself be reached through a link.
		here, err := os.Getwd()
		if err != nil {
			return "", err
		}
		return filepath.EvalSymlinks(here + string(filepath.Separator) + resolved)
	}
	return resolved, nil
}

func pour(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Close())
}

func replace(path string, data []byte) error {
	old, _ := os.Stat(path)
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".symabs-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = f.Write(data)
	}
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // the first error is the one to tell
	}
	return err
}

// describe names the file that the user asked for, not the draft or the target of a link.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
