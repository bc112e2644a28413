// Package symbolic checks the concrete model with decision diagrams.
//
// A model's code is run on symbolic values into ground steps; each cell gets the bits that its
// inferred range needs, in an order derived from the steps; each step becomes a relation over what
// it touches; and saturation finds the reachable states, within which CTL* is decided. The stages
// are the packages under internal/engine.
package symbolic

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/timed"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/audit"
	"github.com/symabs/symabs/verdict"
)

// ErrMemory is the error, for errors.Is, of a search that outgrew Options.MaxMemory.
var ErrMemory = bdd.ErrMemory

// A Search tells how the states of the concrete model are found.
type Search uint8

// The searches.
const (
	Race     Search = iota // both ways, with the most time for the one that gets on best
	Symbolic               // by decision diagrams alone
	Explicit               // one by one
)

// Options configure a search. The zero value is a good one.
type Options struct {
	Backend   bdd.Backend
	MaxMemory int64    // in bytes; 0 for no limit
	Order     []string // cells to put at the top of the order, by name; the others follow as derived
	Monitor   *Monitor // may be nil

	Search Search

	// Tuning is for the tests of symabs itself, which turn shortcuts off. Leave it nil.
	Tuning *tuning.Switches
}

func (o Options) config(m *frontend.Model) (machine.Config, error) {
	c, err := machine.NewConfig(m, o.Backend, o.MaxMemory, o.Order, (*machine.Monitor)(o.Monitor), o.Tuning)
	c.Engine = machine.Engine(o.Search)
	return c, err
}

// Check yields one result for each property as soon as it is decided, which may not be in the order
// given. If a limit, the context or an error in the model ends the work, that comes last, with an
// empty result; verdicts whose traces were still looked for come before it, without them.
//
// Every trace is first replayed on an interpreter. If one does not replay, that is an internal
// error, which ends the work in place of the result.
func Check(ctx context.Context, m *frontend.Model, properties []*frontend.Property, o Options) iter.Seq2[verdict.Result, error] {
	return audit.Results(ctx, m, check.Results(m, properties, func(a *check.Agenda) error {
		c, err := o.config(m)
		if err != nil {
			return err
		}
		return timed.Answer(ctx, a, c, timed.Concrete, func() error { return check.Concretely(ctx, a, c) })
	}))
}

// Count returns the number of reachable states, with clocks and meta variables left out. If a fault is
// reachable, the error is a *verdict.Fault and the count is valid too.
func Count(ctx context.Context, m *frontend.Model, o Options) (*big.Int, error) {
	c, err := o.config(m)
	if err != nil {
		return nil, err
	}
	var count *big.Int
	var fault *verdict.Fault
	if m.Timed {
		count, fault, err = timed.Count(ctx, m, c)
	} else {
		count, fault, err = check.Count(ctx, m, c, true)
	}
	if fault == nil {
		return count, err
	}
	if err := audit.Fault(ctx, m, fault); err != nil {
		return nil, err
	}
	return count, fault
}

func (o Options) run(ctx context.Context, m *frontend.Model, work func(*machine.Machine)) error {
	c, err := o.config(m)
	if err != nil {
		return err
	}
	c.Timeless = true
	return machine.Run(ctx, m, c, work)
}

// A Slot tells how a cell is stored.
type Slot struct {
	Cell    int
	Lo, Hi  int
	Bits    int
	Assumed bool // the range is a guess, which a search checks and widens
}

// Layout returns the cells that have bits, from the top of the order down, and then the others.
func Layout(ctx context.Context, m *frontend.Model, o Options) (slots []Slot, err error) {
	err = o.run(ctx, m, func(mc *machine.Machine) {
		guessed := mc.Program.Guesses()
		constant := mc.Bits.Select(func(cell int) bool { return mc.Program.Cells[cell].Bits() == 0 })
		for _, cell := range append(slices.Concat(mc.Bits.Order...), constant...) {
			if c := mc.Program.Cells[cell]; cell < len(m.Cells) {
				slots = append(slots, Slot{cell, c.Lo, c.Hi, c.Bits(), guessed[cell]})
			}
		}
	})
	return slots, err
}
