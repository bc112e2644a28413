package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/frontend"
)

// modelFlags say how the input files are read.
type modelFlags struct {
	defines  map[string]int
	picked   []string
	formulas []string

	sweeps bool   // the command takes several values for a constant
	axes   []axis // the constants that have them
}

func defineModel(flags *pflag.FlagSet) *modelFlags {
	f := &modelFlags{defines: map[string]int{}}
	flags.FuncP("define", "D", "give a top-level const another value, as `NAME=VALUE`", f.define)
	return f
}

// withSweeps lets -D take several values.
func (f *modelFlags) withSweeps(flags *pflag.FlagSet) *modelFlags {
	flags.Lookup("define").Usage += "; 2..8 or 2,3 gives a table"
	f.sweeps = true
	return f
}

// withProperties adds the flags that choose properties.
func (f *modelFlags) withProperties(flags *pflag.FlagSet) *modelFlags {
	flags.FuncP("property", "p", "take only the properties with these `NAMES`", func(list string) error {
		f.picked = append(f.picked, splitNames(list)...)
		return nil
	})
	flags.StringArrayVarP(&f.formulas, "formula", "f", nil, "add a `FORMULA` as the property f1, f2, ...")
	return f
}

func splitNames(list string) []string { return namesOf(strings.Split(list, ","), strings.TrimSpace) }

// standardInput is the name of a file that is read from there.
const standardInput = "-"

var errNoModel = errors.New("no model: name a .mas, .xta or .xml file, or get one with symabs example")

// load reads the files. The model keeps only the chosen properties.
func (f *modelFlags) load(files []string, stdin io.Reader) (*frontend.Model, error) {
	if len(files) == 0 {
		return nil, errNoModel
	}
	m, err := frontend.Load(files, frontend.Options{Defines: f.defines, Formulas: f.formulas, Stdin: stdin})
	if err != nil || len(f.picked) == 0 {
		return m, err
	}
	names := propertyNames(m.Properties)
	for _, name := range f.picked {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("--property: %w", unknown("property", name, names))
		}
	}
	// Whoever adds a formula wants it checked, unless -p chooses among the added ones.
	keep := f.picked
	if added := names[len(names)-len(f.formulas):]; !slices.ContainsFunc(added, func(name string) bool { return slices.Contains(keep, name) }) {
		keep = slices.Concat(keep, added)
	}
	m.Properties = slices.DeleteFunc(m.Properties, func(p *frontend.Property) bool { return !slices.Contains(keep, p.Name) })
	return m, nil
}

func propertyNames(list []*frontend.Property) []string {
	return namesOf(list, func(p *frontend.Property) string { return p.Name })
}

// adopt makes m the model that messages are about, and prints its warnings.
func (a *app) adopt(m *frontend.Model) {
	a.diagnostics.Model = m
	for _, w := range m.Warnings {
		a.diagnostics.Warn(w.Pos, w.Message)
	}
}

// lookUp returns the cells that items such as Voter.x name, ascending.
func lookUp(m *frontend.Model, items []string) ([]int, error) {
	var cells []int
	for _, item := range items {
		found, err := m.Lookup(item)
		if err != nil {
			return nil, err
		}
		cells = append(cells, found...)
	}
	slices.Sort(cells)
	return slices.Compact(cells), nil
}
