// Package frontend reads models and resolves them into plain data.
//
// Load takes one model (.mas, .xta or Uppaal .xml) and any files that add properties and
// abstractions to it. It binds every name, checks every type, instantiates the templates, spells
// out the quantifiers and folds the constants, so that no later stage can fail on bad input.
// Whatever is wrong comes back as Errors, each with its position and its source line.
package frontend

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend/internal/nta"
	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// Options change what is loaded.
type Options struct {
	// Defines overrides the values of top-level constants.
	Defines map[string]int

	// Formulas are more properties, named f1, f2, ...; each name serves as its file name too.
	Formulas []string

	// Stdin, unless it is nil, is what Load reads for the path "-". Positions call that file <stdin>.
	Stdin io.Reader
}

// A File is the name and the contents of an input file.
type File struct {
	Name string
	Data []byte
}

// Load reads one model and any .q and .mas files that add to it, in any order. If the input is
// at fault, the error is of type Errors.
func Load(paths []string, o Options) (*Model, error) {
	var files []File
	var errs Errors
	for i, path := range paths {
		read := func() ([]byte, error) { return readFile(path) }
		if path == "-" && o.Stdin != nil {
			if path = "<stdin>"; slices.Contains(paths[:i], "-") {
				return nil, Errors{{Pos: top(path), Message: "standard input can be read only once"}}
			}
			read = func() ([]byte, error) { return readAll(o.Stdin) }
		}
		data, err := read()
		if err != nil {
			if inner, ok := errors.AsType[*fs.PathError](err); ok {
				err = inner.Err
			}
			errs = append(errs, &Error{Pos: top(path), Message: "cannot read the file: " + err.Error()})
		}
		files = append(files, File{Name: path, Data: data})
	}
	if len(errs) > 0 {
		return nil, errs
	}
	return Parse(files, o)
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := readAll(f)
	return data, errors.Join(err, f.Close())
}

// readAll reads no more than it takes to see that a file is too large.
func readAll(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, limits.FileBytes+1)) }

// Parse is Load for files that are in memory.
func Parse(files []File, o Options) (*Model, error) {
	if len(files) == 0 {
		return nil, errors.New("no model file is given")
	}
	r := newResolver(o.Defines)
	var inputs []*input
	for _, f := range files {
		inputs = append(inputs, r.parseFile(f))
	}
	r.run(func() {
		if inputs = r.modelFirst(inputs); len(r.errs) == 0 {
			r.resolve(inputs, o.Formulas)
		}
	})
	if len(r.errs) > 0 {
		return nil, sorted(r.errs)
	}
	r.model.Warnings = sorted(r.model.Warnings)
	return r.model, nil
}

// An input is a parsed file.
type input struct {
	*syntax.File
	name    string
	queries bool // it is a .q file
}

func (r *resolver) parseFile(f File) *input {
	extension := strings.ToLower(filepath.Ext(f.Name))
	in := &input{File: &syntax.File{}, name: f.Name, queries: extension == ".q"}
	if len(f.Data) > limits.FileBytes {
		r.report(top(f.Name), fmt.Sprintf("the file is over the limit of %d MB", limits.FileBytes>>20))
		return in
	}
	text := r.model.sources.add(f.Name, source.Decode(f.Data))
	text.Draft = r.survey != nil
	switch {
	case strings.ContainsRune(text.Data, 0):
		r.report(top(f.Name), "this is not a text file")
	case in.queries:
		var err *syntax.Error
		if in.Queries, err = syntax.Formulas(text, true); err != nil {
			in.Errors = append(in.Errors, err)
		}
	case extension == ".xml", strings.HasPrefix(strings.TrimSpace(text.Data), "<"):
		in.File = nta.Parse(text)
	default:
		in.File = syntax.Parse(text)
	}
	r.reportSyntax(in.Errors)
	return in
}

// modelFirst moves the one file that has a system line to the front.
func (r *resolver) modelFirst(inputs []*input) []*input {
	hasSystem := func(in *input) bool {
		return slices.ContainsFunc(in.Items, func(item *syntax.Item) bool { return item.System != nil })
	}
	i := slices.IndexFunc(inputs, hasSystem)
	if i < 0 || len(r.errs) > 0 {
		// It is not known which templates are used, and a broken one may have swallowed the system line.
		for _, in := range inputs {
			for _, item := range in.Items {
				if item.Template != nil {
					r.reportSyntax(item.Template.Errors)
				}
			}
		}
		if len(r.errs) == 0 {
			likely := max(slices.IndexFunc(inputs, func(in *input) bool { return !in.queries }), 0)
			r.report(top(inputs[likely].name), `there is no model: no file has a system line, such as "system Voter, Authority;"`)
		}
		return nil
	}
	if j := slices.IndexFunc(inputs[i+1:], hasSystem); j >= 0 {
		r.report(top(inputs[i+1+j].name), "this is a second model, after "+inputs[i].name+"; give one at a time")
	}
	return slices.Concat(inputs[i:i+1], inputs[:i], inputs[i+1:])
}

func top(file string) Pos { return Pos{File: file, Line: 1, Column: 1} }
