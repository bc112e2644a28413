package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/memory"
	"github.com/symabs/symabs/internal/orderfile"
	"github.com/symabs/symabs/internal/safefile"
)

// maxSideFile bounds an order file or a saved trace, so that a wrong name, such as that of a
// device, cannot fill the memory.
const maxSideFile = 512 * memory.MB

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it is only read
	data, err := io.ReadAll(io.LimitReader(f, int64(maxSideFile)+1))
	if len(data) > int(maxSideFile) {
		return nil, fmt.Errorf("%s is larger than the limit of %v", path, maxSideFile)
	}
	return data, err
}

func readOrder(path string, m *frontend.Model) ([]string, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return orderfile.Parse(path, data, m)
}

// isStdout reports whether the value of -o stands for standard output.
func isStdout(path string) bool { return path == "" || path == "-" }

// checkOutputs refuses files that cannot be written, or that would replace an input or each other.
func (a *app) checkOutputs(paths ...string) error {
	paths = slices.DeleteFunc(paths, isStdout)
	for i, path := range paths {
		if err := safefile.Check(path, a.inputs); err != nil {
			return err
		}
		if slices.ContainsFunc(paths[:i], func(other string) bool { return safefile.Same(path, other) }) {
			return fmt.Errorf("cannot write %s twice: give each output its own file", path)
		}
	}
	return nil
}

// write puts data in a file, or on standard output.
func (a *app) write(path string, data []byte) error {
	if isStdout(path) {
		a.Out.Data(data)
		return nil
	}
	return safefile.Write(path, data, a.inputs)
}
