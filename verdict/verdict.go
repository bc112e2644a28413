// Package verdict holds what a check finds: results, traces and faults. It is plain data that the
// engines fill in and the reports read.
package verdict

import (
	"math/big"
	"time"

	"github.com/symabs/symabs/frontend"
)

// A Verdict is the answer to a property.
type Verdict string

// The verdicts.
const (
	True         Verdict = "true"
	False        Verdict = "false"
	Inconclusive Verdict = "inconclusive" // the abstraction is too coarse, or a limit was reached
	Error        Verdict = "error"        // the model or the property has a fault
	Unsupported  Verdict = "unsupported"
	Value        Verdict = "value" // of a sup or inf query
)

// A Basis is the model on which a verdict was decided.
type Basis string

// The bases.
const (
	Concrete Basis = "concrete"
	May      Basis = "may"
	Must     Basis = "must"
	Replay   Basis = "replay" // a path of the may-model that the concrete model can follow
)

// A Result is the answer to one property, with what it rests on.
type Result struct {
	Property  *frontend.Property
	Verdict   Verdict
	DecidedOn Basis    // empty if nothing decided
	States    *big.Int // reachable in the deciding model; nil if the search ended early
	Time      time.Duration

	// Values answer Property.Extremum.Of in order. They are nil if no state qualifies.
	Values []int
	// Limits go with Values if one of those is of a clock, and are else nil.
	Limits []Limit

	// Trace is a counterexample, a witness or the way to Fault; nil if no path explains the verdict.
	Trace *Trace
	Fault *Fault // set when the verdict is Error
	// Twins show what agents cannot tell apart where Trace ends. The first ends in a state that looks
	// like that of Trace, and each other in one that looks like that of the twin before.
	Twins []Twin
	// Strategy wins from where Trace ends or, with no Trace, from the initial states; a note says if not from all. It may be nil.
	Strategy *Strategy

	// MissingTrace says why Trace is nil although a path explains the verdict.
	MissingTrace string
	// Assumes lists the faults that an abstraction could neither rule out nor show to be real. The
	// verdict holds unless one of them occurs. They have no traces.
	Assumes []Fault

	Reason  string   // why the verdict is Inconclusive or Unsupported
	Restore []string // hidden variables whose return may settle an Inconclusive verdict
	Found   string   // the abstraction block that an automatic search ended with, if it hid anything

	Notes    []string // remarks that explain the verdict
	Warnings []Warning
}

// A Limit tells how the extreme of a clock stands to its value.
type Limit uint8

// The limits.
const (
	Attained   Limit = iota
	Approached       // but never attained
	Unbounded        // its value is 0
)

// A Warning tells why a verdict may mean less than it seems to. One about the whole model is
// repeated, equal, in every result that it concerns.
type Warning struct {
	Pos     frontend.Pos // the zero Pos if it has no place
	Message string
}

// A Fault is a reachable error of the model, such as a value out of range.
type Fault struct {
	Pos     frontend.Pos
	Message string
	Trace   *Trace // ends in the state in which the faulty step or atom is evaluated; nil if it is missing
}

// Error gives file:line:column: message.
func (f *Fault) Error() string { return f.Pos.String() + ": " + f.Message }
