// Package ground turns a model into a flat list of guarded steps over terms, by symbolic execution.
//
// It pairs senders with receivers, spells out the rules for committed locations, invariants and
// priorities, and gives each cell a range. Where no small range or bound on a loop can be proved,
// it assumes one, and tells under which condition the assumption fails. A search that meets such
// an escape relaxes the assumption and starts again, so no verdict rests on a guess.
package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// A Role tells what a Cell is for.
type Role uint8

// The roles. The model's own cells come first, under their own numbers.
const (
	Variable  Role = iota
	Location       // of an agent
	Committed      // the number of agents in committed locations, so that no step has to read them all
	Input          // a choice made within a step; no part of the state
	Merged         // stands for other cells in an abstract state; no part of a concrete one
	Counter        // the number of interchangeable agents that are in one local state
	Timer          // stands for a clock, in a program that counts time
)

// A Cell is a scalar with the range that it gets bits for.
type Cell struct {
	Role   Role
	Lo, Hi int
	Init   int
	Free   bool // starts at any value that Program.Initial allows
	Agent  int  // the owner; -1 for none
	Reset  bool // a reduction sets it back where it is dead
}

// A Step is one way for the system to move.
type Step struct {
	Enabled *term.Term
	Offered *term.Term // its guards, without which it is not enabled and has no hazard; may be nil
	Writes  []Write    // by ascending cell; the values are in range where the step is enabled
	Resets  []Write    // by ascending clock; a value of -1 leaves the clock as it is
	Hazards

	Moves   []Move
	Channel int
	Reads   []int // the cells that Enabled and Writes depend on, ascending

	// Dilemmas holds, for the input of a broadcast's receiver, where it has two edges to choose from.
	// Elsewhere all values of that input are alike.
	Dilemmas map[int]*term.Term

	Original *Step // in the Origin of a reduced program; of a leap, the step that it repeats
}

// A Write gives a cell its value after a step.
type Write struct {
	Cell  int
	Value *term.Term
}

// A Move is an edge that is taken in a step, if When holds.
type Move struct {
	Agent, Edge int
	Select      []*term.Term
	When        *term.Term
	Certain     bool // it is the sender or the partner in a handshake, not one who hears a broadcast
}

// A Value is an expression that was compiled for the state before a step. Its Term is
// unspecified where it faults.
type Value struct {
	Term *term.Term
	Hazards
}

// A Program is a model in ground form.
type Program struct {
	Model *frontend.Model
	Terms *term.Builder
	Cells []Cell
	Steps []*Step

	Tuning *tuning.Switches // for all stages that work on the program

	// Guards holds the hazards of guards and channel expressions, which count with or without a
	// partner. These steps are never enabled.
	Guards []*Step
	// Unmatched holds the edges that nobody synchronises with, as if they needed no partner.
	Unmatched []*Step

	Initial  *term.Term // which values of the free cells start a run
	Starting Hazards    // of Initial, which is false where it faults
	CanIdle  *term.Term
	Merges   map[*frontend.Hide]Write  // the cell and the value of each of Options.Merges
	Values   map[*frontend.Expr]*Value // for each of Options.Exprs
	Calls    map[int]*Call             // by the cells that stand for them

	Seen    []int     // as in the Cast
	Choices []*Option // of its players

	// Endless holds the loops that may not end in some state, and Cut those that are assumed to end soon.
	Endless, Cut []frontend.Pos

	Timing *Timing // nil unless a step or a value tests or sets a clock
	Ticks  bool    // it stands for a timed program, and a step of it moves all Timer cells
	Origin *Origin // nil unless the program is reduced
	// Leaps holds steps that are others taken several times. They only speed up a search for states.
	Leaps []*Step

	terms   []*term.Term // by cell
	leaving [][][]*Step  // by the first agent that moves, and its location
	unled   []*Step
}

// Lead returns the first move, if the step is only enabled where that starts. The moves of agents that
// are counted are not listed, so there may be none.
func (s *Step) Lead() (Move, bool) {
	if len(s.Moves) == 0 || !s.Moves[0].Certain {
		return Move{}, false
	}
	return s.Moves[0], true
}

// Term returns the value of a cell.
func (p *Program) Term(cell int) *term.Term {
	if cell >= len(p.terms) {
		p.terms = append(p.terms, make([]*term.Term, len(p.Cells)-len(p.terms))...)
	}
	if p.terms[cell] == nil {
		p.terms[cell] = p.Terms.Cell(cell, p.Cells[cell].Lo, p.Cells[cell].Hi)
	}
	return p.terms[cell]
}

// Start returns the initial value of every cell.
func (p *Program) Start() []int {
	state := make([]int, len(p.Cells))
	for i, c := range p.Cells {
		state[i] = c.Init
	}
	return state
}

// Leaving returns the steps whose first agent is in the right location: all that may be enabled.
func (p *Program) Leaving(state []int, into []*Step) []*Step {
	if p.leaving == nil {
		for _, a := range p.Model.Agents {
			p.leaving = append(p.leaving, make([][]*Step, len(a.Locations)))
		}
		for _, s := range p.Steps {
			from := &p.unled
			if lead, ok := s.Lead(); ok {
				from = &p.leaving[lead.Agent][p.Edge(lead).From]
			}
			*from = append(*from, s)
		}
	}
	into = append(into, p.unled...)
	for i, a := range p.Model.Agents {
		into = append(into, p.leaving[i][state[a.Cell]]...)
	}
	return into
}

// Edge returns the edge of a move.
func (p *Program) Edge(m Move) *frontend.Edge { return p.Model.Agents[m.Agent].Edges[m.Edge] }

// Bits returns the number of bits that the cell's range takes.
func (c Cell) Bits() int { return interval{c.Lo, c.Hi}.bits() }

// Touches returns the cells that s reads or writes, ascending.
func (s *Step) Touches() []int {
	cells := slices.Clone(s.Reads)
	for _, w := range s.Writes {
		cells = append(cells, w.Cell)
	}
	slices.Sort(cells)
	return slices.Compact(cells)
}

// Touches returns what each step touches, and each such list once.
func (p *Program) Touches() (lists [][]int) {
	for _, s := range p.Steps {
		lists = append(lists, s.Touches())
	}
	slices.SortFunc(lists, slices.Compare)
	return slices.CompactFunc(lists, slices.Equal)
}

// Apply returns the state that s leads to from the one at which e stands.
func (s *Step) Apply(e *term.Evaluator, state []int) []int {
	next := slices.Clone(state)
	for _, w := range s.Writes {
		next[w.Cell] = e.Value(w.Value)
	}
	return next
}

// Label tells who moves when s is taken from the state, inputs included, at which e stands.
func (s *Step) Label(e *term.Evaluator) verdict.Step {
	label := verdict.Step{Channel: s.Channel}
	for _, m := range s.Moves {
		if e.Holds(m.When) {
			move := verdict.Move{Agent: m.Agent, Edge: m.Edge}
			for _, value := range m.Select {
				move.Select = append(move.Select, e.Value(value))
			}
			label.Moves = append(label.Moves, move)
		}
	}
	return label
}

// Literal returns the condition that an expression is true, or false, and does not fault.
func (p *Program) Literal(e *frontend.Expr, holds bool) *term.Term {
	b, v := p.Terms, p.Values[e]
	t := b.Truth(v.Term)
	if !holds {
		t = b.Not(t)
	}
	return b.And(t, b.Not(v.Fault))
}

// StepsOf returns those of some steps in which an agent takes an edge. A broadcast that it may hear
// is enabled here only where it does.
func (p *Program) StepsOf(agent int, among []*Step) (steps []*Step) {
	for _, s := range among {
		moves := p.Terms.False
		for _, m := range s.Moves {
			if m.Agent == agent {
				moves = p.Terms.Or(moves, m.When)
			}
		}
		if own := *s; moves != p.Terms.False {
			own.Enabled = p.Terms.And(s.Enabled, moves)
			own.Reads = own.reads(p.Terms)
			steps = append(steps, &own)
		}
	}
	return steps
}

func (s *Step) reads(b *term.Builder) []int {
	roots := []*term.Term{s.Enabled}
	for _, w := range s.Writes {
		roots = append(roots, w.Value)
	}
	return b.Support(roots...)
}
