// Package transition is the seam between a model's relations and the logic: a transition system on
// sets of states, and the paths in one.
//
// The concrete model, a may-model and a must-model are all a System, and the product with a tableau
// is one more kind of Steps. Nothing here knows of cells, terms or abstraction.
package transition

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
)

// A System is a transition system with atoms. It may be partial: an atom and its negation can both
// fail in a state, and what follows a state that has no step and does not repeat is unknown.
//
// It remembers nodes, so it must not outlive a Release.
type System interface {
	Space() Space
	Initial() bdd.Node
	// States returns those about which it may be asked. Its steps are complete from these.
	States() bdd.Node

	Steps() Steps
	// StepsOf returns the steps in which an agent takes an edge.
	StepsOf(agent int) Steps
	// Cyclic returns some of the steps, among them all that lie on a cycle.
	Cyclic() Steps
	// Repeats returns the states that loop on themselves: the deadlocks, and on request those that may idle.
	Repeats(idle bool) bdd.Node

	// Atom returns the states in which an expression is true, or false.
	Atom(e *frontend.Expr, holds bool) bdd.Node

	// Unable returns the states in which an agent takes part in no step.
	Unable(agent int) bdd.Node
	Views
	Choices
}

// Views tell what agents can see of a system.
type Views interface {
	// Looks returns the states that some agents together cannot tell from one of a set. It may have others
	// beside the system's.
	Looks(set bdd.Node, agents []int) bdd.Node
	// Blind reports whether the system hides something that an agent observes.
	Blind(agent int) bool
	// Reached returns the states that can be counted on to be reachable.
	Reached() bdd.Node
}

// Choices split a system by who starts each step.
type Choices interface {
	// Options returns those of a member of a coalition, and the states in which it can count on having none.
	Options(agent int) (options []*Option, idle bdd.Node)
	// Without returns the system of the steps that none of some agents starts.
	Without(agents []int) System
}

// An Option is an internal or sending edge of an agent, with values for its selects.
type Option struct {
	Agent, Edge int
	Select      []int
	Open        bdd.Node // the states in which the agent can count on having it
	Offered     bdd.Node // and those in which it may have it
	System      System   // of the steps that it starts
}

// Steps lead from states to states.
type Steps interface {
	// Image returns the successors of a set that lie within another.
	Image(set, within bdd.Node) bdd.Node
	// PreImage returns the predecessors of a set that lie within another.
	PreImage(set, within bdd.Node) bdd.Node
	// Ancestors returns a set with the states from which a path within another leads to it.
	Ancestors(set, within bdd.Node) bdd.Node
	// Descendants returns a set with the states that a path within another leads to from it.
	Descendants(set, within bdd.Node) bdd.Node
	// Approach returns a quick way along the steps, or against them; nil if there is none.
	Approach(backward bool) Approach
}

// An Approach appends to a path the steps within a set that bring its end nearer to the aim,
// counted in bits, until there is none or the goal is met.
type Approach func(path []Point, aim Point, within, goal bdd.Node) []Point
