// Package ground turns a model into one flat list of guarded commands, which is all that Promela,
// Murphi and SMV have in common.
//
// It runs each edge symbolically, once for every choice of select values and partners: calls are
// inlined, loops unrolled, and the rules on committed locations, invariants and priorities become
// part of the guards. A command is exactly one step of the model, on exactly the model's cells.
package ground

import (
	"fmt"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// Limits. No peer compiles a model anywhere near them in reasonable time.
const (
	maxCandidates = 100_000    // edges with their select values and partners
	maxTerms      = 4_000_000  // about 1 GB
	maxWork       = 50_000_000 // expressions and statements evaluated: some seconds
)

// A System is a model as guarded commands.
type System struct {
	*term.Builder
	Model *frontend.Model
	Cells []*term.Term // a constant where the range has one value
	Start Start
	Rules []Rule

	Deadlock *term.Term // there is no step
	CanIdle  *term.Term

	machine *machine
}

// A Rule is a step, unless one of its faults holds. All of its terms read the source state.
type Rule struct {
	Label  string
	Pos    frontend.Pos
	Guard  *term.Term
	Faults []Fault
	Writes []Write
}

// A Fault is an error of the model, which occurs where When holds.
type Fault struct {
	When    *term.Term
	Pos     frontend.Pos
	Message string
}

// A Write gives a cell its next value.
type Write struct {
	Cell  int
	Value *term.Term
}

// New grounds a model. Unless the target has loops, one that cannot be unrolled is refused.
// Errors are of type *frontend.Error.
func New(m *frontend.Model, loops bool) (_ *System, err error) {
	defer catch(&err)
	x := newMachine(m, loops)
	s := &System{Builder: x.Builder, Model: m, Cells: x.cells, machine: x}
	s.Start = x.start()
	n := newNetwork(x)
	s.Rules, s.Deadlock, s.CanIdle = n.rules()
	x.deadlock = s.Deadlock
	return s, nil
}

// Atom returns whether an expression of a property holds, which means nothing where it faults.
func (s *System) Atom(e *frontend.Expr) (holds *term.Term, faults []Fault, err error) {
	defer catch(&err)
	x := s.machine
	x.at = e.Pos
	faults = x.try(x.True, func() { holds = x.truth(e) }).faults
	return holds, faults, nil
}

// AnyFault returns whether one of the faults occurs.
func (s *System) AnyFault(faults []Fault) *term.Term { return s.machine.anyFault(faults) }

// refuse abandons the work in hand; catch turns that into an error.
func refuse(pos frontend.Pos, format string, args ...any) {
	panic(&frontend.Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *frontend.Error:
		*err = r
	default:
		panic(r)
	}
}
