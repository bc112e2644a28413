// Package catalog lists the families of models that the benchmarks run, with their sizes.
package catalog

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/symabs/symabs/benchmarks/families"
	"github.com/symabs/symabs/examples"
)

// A Family is a model that grows with one constant.
type Family struct {
	Name      string
	Invariant string // a property that holds
	Sizes     []int  // of a sweep, ascending; the first is small enough for a test
	Typical   int    // a size that takes symabs long enough to compare two runs
	Ring      bool   // each agent deals only with its neighbours
}

// All lists the families.
var All = []Family{
	{"postal", "bstuff", []int{2, 3, 4, 5, 6, 10, 15, 20, 30}, 15, false},
	{"voting", "consistent", []int{2, 4, 6, 7, 10, 30, 100, 300, 1000}, 300, false},
	{"philosophers", "exclusive", []int{3, 6, 9, 12, 30, 100, 300, 1000}, 300, true},
	{"forks", "exclusive", []int{3, 8, 12, 16, 30, 100, 300, 1000}, 300, true},
	{"ring", "exclusive", []int{3, 6, 9, 12, 30, 100, 300, 1000}, 300, true},
	{"leader", "unique", []int{3, 6, 9, 12, 15, 30, 100, 300}, 100, true},
	{"filter", "exclusive", []int{3, 4, 5, 6, 7, 8, 10}, 5, false},
	{"queue", "consistent", []int{3, 6, 9, 12, 16, 32, 64, 128}, 16, false},
	{"coherence", "coherent", []int{3, 8, 12, 16, 20, 50, 100, 300}, 20, false},
	{"server", "licensed", []int{4, 6, 8, 10, 30, 100, 300}, 40, false},
	{"multiplier", "correct", []int{3, 5, 6, 7, 8, 9, 10, 11}, 6, false},
	{"permutations", "complete", []int{4, 6, 8, 9, 10, 11, 12, 14}, 10, false},
}

// A Puzzle is a model about knowledge and strategies, which the peers cannot be asked.
type Puzzle struct {
	Family
	Seconds  float64 // the target for all its properties, at its largest size
	Verdicts string  // of those, from four agents on
}

// Puzzles lists them.
var Puzzles = []Puzzle{
	{Family{Name: "dining", Sizes: []int{4, 100}}, 20, "true true true true false true false"},
	{Family{Name: "coercion", Sizes: []int{4, 20}}, 40, "true true false true true true false true false false true false"},
	{Family{Name: "muddy", Sizes: []int{4, 40}}, 20, "true true true false true true true true"},
}

// Names returns the names of all families.
func Names() []string {
	var names []string
	for _, f := range All {
		names = append(names, f.Name)
	}
	return names
}

// Find returns the families with the given names.
func Find(names ...string) ([]Family, error) {
	var found []Family
	for _, name := range names {
		i := slices.Index(Names(), name)
		if i < 0 {
			return nil, fmt.Errorf("no family %q; there are %s", name, strings.Join(Names(), ", "))
		}
		found = append(found, All[i])
	}
	return found, nil
}

// Text returns the model at size n. Unless it is 0, candidates sets the constant NC.
func (f Family) Text(n, candidates int) (string, error) {
	data, err := families.Files.ReadFile(f.Name + ".mas")
	if err != nil {
		data, err = examples.Files.ReadFile(f.Name + ".mas")
	}
	if err != nil {
		return "", err
	}
	size := "N"
	if strings.Contains(string(data), "const int NV =") {
		size = "NV"
	}
	text, err := f.define(string(data), size, n)
	if err != nil || candidates == 0 {
		return text, err
	}
	return f.define(text, "NC", candidates)
}

func (f Family) define(text, name string, value int) (string, error) {
	declaration := regexp.MustCompile(`const int ` + name + ` = \d+;`)
	if !declaration.MatchString(text) {
		return "", fmt.Errorf("%s has no constant %s", f.Name, name)
	}
	return declaration.ReplaceAllLiteralString(text, fmt.Sprintf("const int %s = %d;", name, value)), nil
}
