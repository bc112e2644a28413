// Package draw makes pictures of a model: its agent graphs, their combined graph, and the
// unwrapped graph of its states.
//
// Agents, Combined and States each give a Picture, and Picture.Encode gives it as SVG, PNG or
// Graphviz's DOT. An agent graph keeps the layout of its Uppaal file; any other is layered, by
// dagro. All of it is plain Go that does no work until a picture is asked for.
package draw

import (
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
)

// Past these sizes nobody can read a graph, and its layout takes more than seconds.
const (
	maxNodes = 200
	maxEdges = 400
)

// A Format is a kind of picture file.
type Format uint8

// The formats.
const (
	SVG Format = iota
	PNG
	DOT
)

// FormatOf returns the format that a file's extension stands for.
func FormatOf(path string) (Format, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		return SVG, nil
	case ".png":
		return PNG, nil
	case ".dot", ".gv":
		return DOT, nil
	}
	return 0, fmt.Errorf("cannot tell what kind of picture %q is; end its name in .svg, .png or .dot", path)
}

// Options say what a picture shows besides the model itself.
type Options struct {
	Title   string                  // replaces the heading of Combined and States
	Hidden  []*frontend.Abstraction // marked by Agents and Combined
	Domains []abstraction.Domain    // shown in their locations by Agents and Combined
	Count   *big.Int                // the number of states, if known: States then refuses without a search
}

// A place is a location of an agent.
type place = abstraction.Place

// A Picture is one or more graphs, not yet laid out.
type Picture struct{ graphs []*graph }

// Encode returns the picture as the contents of a file.
func (p *Picture) Encode(f Format) ([]byte, error) {
	if f == DOT && slices.ContainsFunc(p.graphs, func(g *graph) bool { return g.sketch == nil }) {
		return encodeDOT(p.graphs, nil), nil
	}
	s, err := arrange(p.graphs)
	if err != nil {
		return nil, err
	}
	switch f {
	case DOT:
		return encodeDOT(p.graphs, s), nil
	case PNG:
		return encodePNG(s)
	}
	return svgOf(s.size, s.paint), nil
}

// A graph is what is drawn, in words that know nothing of models.
type graph struct {
	heading []line
	nodes   []node
	edges   []edge
	sketch  *sketch // nil if the layout is to be found
}

type node struct {
	label   []line
	initial bool
	marked  bool // something is hidden here
}

type edge struct {
	from, to int
	label    []line
}

func tooLarge(what, size, advice string) error {
	return fmt.Errorf("%s has %s, and a picture holds at most %d nodes and %d edges; %s",
		what, size, maxNodes, maxEdges, advice)
}
