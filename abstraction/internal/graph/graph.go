// Package graph turns a model and what to hide of it into an ordinary model that has the states
// and steps of the may- or the must-model: the abstract MAS graph of the paper's Algorithm 1.
//
// An edge selects, from the local domain of its source, the hidden values that it needs: those that
// it reads, and those that come back as it leaves a scope. It then runs its updates, sets the merged
// variables and resets what is hidden at its target. An update that only changes what is about to
// be reset, and cannot fault, is left out, so most edges select nothing.
//
// What no graph can express is refused with a *frontend.Error.
package graph

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/unparse"
)

// Domains gives the upper domain of an agent's location, narrowed to some of the named cells: its
// own or global ones. Rows are ascending.
type Domains interface {
	Size(a *frontend.Agent, location int, cells []int) *big.Int
	Rows(a *frontend.Agent, location int, cells []int) [][]int
}

// A Task says which abstract model to make.
type Task struct {
	Hides   []*frontend.Hide // no two clash
	Domains Domains
	Must    bool
	Uppaal  bool // keep to what an Uppaal file can hold

	// Parts are the cells that tell the parts of fused locations. Each is hidden at its location and
	// is 0 elsewhere, so the written model need not declare it.
	Parts []int
	// Touched gives, for each kind of step that an edge takes part in, the cells that the step reads
	// or writes once it is simplified. The must-model is defined by these.
	Touched map[*frontend.Edge][][]int
	// Deciding gives, by the position of an edge, the cells that decide whether it is taken once its
	// steps are simplified. If it is nil, all cells are taken to. A timed model has neither of the two.
	Deciding map[frontend.Pos]map[int]bool
}

type rewriter struct {
	Task
	model, out *frontend.Model // out has the model's cells, and new ones after them

	hidings  map[*frontend.Agent][]hiding // under nil, those of the globals
	named    cellSet
	parts    cellSet
	hidden   map[*frontend.Location]cellSet
	vanished map[*frontend.Var]bool // hidden whole and everywhere, or among the parts, and so not declared

	removedClocks cellSet
	invariants    map[*frontend.Location]*frontend.Expr // see settleBounds

	flags  map[*frontend.Agent]*frontend.Var // see flag
	tables map[string]*frontend.Var          // by their contents
	lifted map[string]*frontend.Func         // of the agent being written

	outranking []*plan                 // the edges that a must-model loses, though they may block others
	blockers   map[*frontend.Edge]bool // see block

	gaps
	partial error // names an edge that a must-model keeps for only some partners
	doubt   error // any other cause; see Result
}

// A Result is an abstract model, ready to be printed. Its header says which verdicts carry over.
type Result struct {
	unparse.Document

	// Doubt names a place where the model may have other steps than the engine's abstract model.
	// Both are sound, but if their states differ, this is why.
	Doubt error
}

// Model returns the abstract model.
func Model(m *frontend.Model, t Task) (Result, error) {
	r := &rewriter{
		Task: t, model: m,
		out: &frontend.Model{
			Globals: slices.Clone(m.Globals), Cells: slices.Clone(m.Cells), Channels: slices.Clone(m.Channels), DefaultPriority: m.DefaultPriority,
			Clocks: m.Clocks, Enums: m.Enums,
		},
		hidings: map[*frontend.Agent][]hiding{}, named: cellSet{}, parts: setOf(t.Parts...), blockers: map[*frontend.Edge]bool{},
		hidden: map[*frontend.Location]cellSet{}, vanished: map[*frontend.Var]bool{},
		removedClocks: cellSet{}, invariants: map[*frontend.Location]*frontend.Expr{},
		flags: map[*frontend.Agent]*frontend.Var{}, tables: map[string]*frontend.Var{},
	}
	for _, a := range m.Agents {
		clone := *a
		clone.Vars, clone.Edges, clone.Locations, clone.Observes = slices.Clone(a.Vars), nil, nil, nil
		for _, l := range a.Locations {
			location := *l
			clone.Locations = append(clone.Locations, &location)
		}
		r.out.Agents = append(r.out.Agents, &clone)
	}
	if err := r.rewrite(); err != nil {
		return Result{}, err
	}
	r.dropClocks()
	gone := func(v *frontend.Var) bool { return r.vanished[v] }
	r.out.Globals = slices.DeleteFunc(r.out.Globals, gone)
	for _, a := range r.out.Agents {
		a.Vars = slices.DeleteFunc(a.Vars, gone)
	}
	return Result{r.document(), cmp.Or(r.partial, r.mergeDoubt(), r.doubt)}, nil
}

func (r *rewriter) rewrite() error {
	if err := r.declareHidings(); err != nil {
		return err
	}
	if err := r.rewriteInvariants(); err != nil {
		return err
	}
	plans, err := r.planEdges()
	if err != nil {
		return err
	}
	if err := r.passGlobals(plans); err != nil {
		return err
	}
	for i, p := range plans {
		if i == 0 || p.agent != plans[i-1].agent {
			r.lifted = map[string]*frontend.Func{}
		}
		if err := r.emit(p); err != nil {
			return err
		}
	}
	return r.rewriteStart()
}

func refuse(pos frontend.Pos, format string, args ...any) error {
	return &frontend.Error{Pos: pos, Message: "no agent graph can express this abstraction: " + fmt.Sprintf(format, args...)}
}
