// Package xref is what an editor needs to know of a model's names: what each stands for, and which
// could stand at the cursor. The resolver of frontend fills it in, so it agrees with every command.
package xref

import (
	"context"
	"slices"
)

// Build indexes a model, which comes first, and the files that add to it, as far as their errors
// and the context let it. Package frontend sets it, and so need not export it.
var Build func(context.Context, []File) *Index

// Cursor is a name that no model has. Where it is written, Build collects Index.Offers.
const Cursor = "_#cursor"

// A File is a frontend.File.
type File struct {
	Name string
	Data []byte
}

// A Pos is a frontend.Pos.
type Pos struct {
	File         string
	Line, Column int
}

// An Index holds the names of some files.
type Index struct {
	Names  map[Pos]*Symbol  // by the start of each declaration and use
	Offers []*Symbol        // what could stand in the place of Cursor, the innermost first
	Line   func(Pos) string // the decoded line that a position is in
}

// A Kind says in words what a Symbol is.
type Kind string

// The kinds of symbol.
const (
	Broken    Kind = "its declaration has an error"
	Unusable  Kind = "left out of the model"
	Constant  Kind = "constant"
	Variable  Kind = "variable"
	Local     Kind = "local variable"
	Reference Kind = "reference"
	Bound     Kind = "takes each value of its range"
	Merged    Kind = "merged variable"
	Channel   Kind = "channel"
	Clock     Kind = "clock"
	Field     Kind = "field"
	Type      Kind = "type"
	Function  Kind = "function"
	Process   Kind = "process"
	Location  Kind = "location"
)

// A Symbol is one declaration. In a template it stands for what all the instances make of it.
type Symbol struct {
	Name string
	Kind Kind
	Pos  Pos // zero if it is predefined

	Declarations Sample // with the types spelt out: "int[0,3] tries"
	Values       Sample // of a constant; of a process, its agents
	Extent       Extent

	// Sketched is set in a process that the system does not use, whose arguments are made up.
	Sketched bool
}

// An Extent tells what some integers and booleans can hold. The zero Extent has none.
type Extent struct {
	Lo, Hi        int // over all the scalars
	Scalars, Bits int
}

// Plus gives the extent of e and other side by side.
func (e Extent) Plus(other Extent) Extent {
	return e.cover(other, e.Scalars+other.Scalars, e.Bits+other.Bits)
}

// Or gives an extent that is enough for either.
func (e Extent) Or(other Extent) Extent {
	return e.cover(other, max(e.Scalars, other.Scalars), max(e.Bits, other.Bits))
}

func (e Extent) cover(other Extent, scalars, bits int) Extent {
	switch {
	case e.Scalars == 0:
		return other
	case other.Scalars == 0:
		return e
	}
	return Extent{min(e.Lo, other.Lo), max(e.Hi, other.Hi), scalars, bits}
}

// A Sample is the first few distinct texts, and then "..." if there are more.
type Sample []string

// Add adds a text, unless it is empty.
func (s *Sample) Add(text string) {
	const most = 6 // what a pop-up can bear
	switch {
	case text == "", len(*s) > most, slices.Contains(*s, text):
	case len(*s) == most:
		*s = append(*s, "...")
	default:
		*s = append(*s, text)
	}
}
