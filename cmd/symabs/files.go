package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/limits/memory"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/safefile"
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

// isStdout reports whether the value of -o stands for standard output.
func isStdout(path string) bool { return path == "" || path == "-" }

// An output is a file named by a flag. Its path is empty if the flag was not given.
type output = safefile.Output

// defineOutput declares a flag that names a file of the given kind.
func defineOutput(flags *pflag.FlagSet, name, shorthand string, kind safefile.Kind, usage string) *output {
	o := &output{Kind: kind}
	flags.StringVarP(&o.Path, name, shorthand, "", usage)
	return o
}

// protect keeps outputs from replacing a side file, the model's files, or one that standard input comes from.
func (a *app) protect(side string, files []string) {
	if a.inputs = append([]string{side}, files...); slices.Contains(files, standardInput) {
		a.inputs = append(a.inputs, "/dev/stdin")
	}
}

// checkOutputs refuses files that cannot be written, or that would replace an input, a file of
// another kind or each other.
func (a *app) checkOutputs(outputs ...*output) error {
	for i, o := range outputs {
		if isStdout(o.Path) {
			continue
		}
		if err := o.Check(a.inputs); err != nil {
			return err
		}
		if slices.ContainsFunc(outputs[:i], func(other *output) bool { return !isStdout(other.Path) && safefile.Same(o.Path, other.Path) }) {
			return fmt.Errorf("cannot write %s twice: give each output its own file", o.Path)
		}
	}
	return nil
}

// write puts data in a file, or on standard output. The reader of a pipe may leave early.
func (a *app) write(o *output, data []byte) error {
	if isStdout(o.Path) {
		a.Out.Data(data)
	} else if err := o.Write(data, a.inputs); !console.IsBrokenPipe(err) {
		return err
	}
	return nil
}
