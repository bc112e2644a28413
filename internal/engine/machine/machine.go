// Package machine turns a ground program into relations and conditions on decision diagrams.
//
// A Machine is a model with its bits laid out. A Graph is a transition system on those bits: the
// concrete one, or one seen through an abstraction.
package machine

import (
	"context"
	"errors"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/order"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tick"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/verdict"
)

// A Machine is a model in bits.
type Machine struct {
	BDD     *bdd.Manager
	Program *ground.Program
	Bits    *blast.Encoding
	Space   transition.Space // of the concrete states

	Parts   []*Part
	Initial bdd.Node
	State   []int // the cells of a concrete state

	// StartFault is a fault of `initially` or an invariant, for values that therefore start no run.
	StartFault *verdict.Fault

	// Inherited is what Reorder was given, if that has made this machine.
	Inherited any

	atEnd  []func()
	bytes  int64 // of the program
	ctx    context.Context
	config Config

	enabled, faults, escapes *union
	hazards                  []*ground.Hazards // of steps and guards
	watched                  []*ground.Hazards // of expressions that may escape, and of steps that may overrun
	sites                    []*Site
	hasInputs                bool
	eval                     term.Evaluator

	conditions  map[condition]*attempt
	filters     map[*term.Term]filter
	heavy       map[frontend.Pos]bool // edges with a step that was too large to build whole
	concrete    *Graph
	speculating bool // the states that are being validated may not be reachable
}

// errRelaxed ends a Machine that was built on an assumption that has failed.
var errRelaxed = errors.New("an assumption was relaxed")

// An AbstractError is a limit on code that was met by following abstract states. The concrete model
// may be well within it.
type AbstractError struct{ Limit *frontend.Error }

// Error gives the limit, and where it was met.
func (e *AbstractError) Error() string { return e.Unwrap().Error() }

// Unwrap gives the error with its position.
func (e *AbstractError) Unwrap() error {
	return &frontend.Error{Pos: e.Limit.Pos, Message: "in the abstract model, " + e.Limit.Message}
}

// Stop ends the work, and makes Run return the error.
func (m *Machine) Stop(err error) { halt.With(err) }

// Restart ends the work, and makes Run call it again with a new Machine.
func (m *Machine) Restart() { m.Stop(errRelaxed) }

// A legacy is what a machine leaves to the next. As an error, it ends the work.
type legacy struct {
	program *ground.Program
	order   order.Order
	bytes   int64 // of the program
	bequest any
}

func (*legacy) Error() string { return "another order was found" }

// Reorder is Restart with the same program, and its cells in another order.
func (m *Machine) Reorder(cells []int, bequest any) {
	m.Stop(&legacy{m.Program, m.Bits.Order.Rearranged(cells), m.bytes, bequest})
}

// AtEnd has a function called when the work on the machine ends.
func (m *Machine) AtEnd(f func()) { m.atEnd = append(m.atEnd, f) }

// Run builds a Machine and calls work. If an assumption fails, work is cut short and called again
// with a new Machine, so it must keep what it has finished outside.
func Run(ctx context.Context, model *frontend.Model, c Config, work func(*Machine)) error {
	abstract := false // the last assumption to fail did so in an abstract state
	for {
		err := halt.Catch(func() {
			halt.On(runOnce(ctx, model, c, func(m *Machine) {
				abstract = false
				defer func() { abstract = m.speculating }()
				work(m)
			}))
		})
		if limit, ok := errors.AsType[*frontend.Error](err); ok && abstract {
			return &AbstractError{limit}
		}
		if c.legacy, _ = errors.AsType[*legacy](err); c.legacy == nil && !errors.Is(err, errRelaxed) {
			return err
		}
	}
}

func runOnce(ctx context.Context, model *frontend.Model, c Config, work func(*Machine)) error {
	defer c.monitor.leave()
	plan := c.legacy
	if plan == nil {
		var err error
		if plan, err = c.plan(ctx, model); err != nil {
			return err
		}
	}
	p := plan.program
	c.monitor.adopt(p)
	options := bdd.Options{Backend: c.backend, Watch: c.watcher(), CollectAlways: c.Switches != nil && c.Switches.CollectAlways}
	if c.maxMemory != 0 { // the rest is for the model, Go's runtime and the tables of single operations
		options.MaxBytes = max(c.maxMemory/8*7-plan.bytes, 1)
	}
	m := &Machine{
		Program: p, Inherited: plan.bequest, config: c, ctx: ctx, bytes: plan.bytes,
		conditions: map[condition]*attempt{}, filters: map[*term.Term]filter{}, heavy: map[frontend.Pos]bool{},
	}
	m.Bits = blast.New(ctx, p, plan.order, c.Spare, options)
	m.BDD = m.Bits.BDD
	defer func() {
		for _, f := range m.atEnd {
			f()
		}
	}()
	return m.BDD.Run(func() {
		m.Parts = m.Partition(p.Steps)
		m.hasInputs = slices.ContainsFunc(p.Cells, func(c ground.Cell) bool { return c.Role == ground.Input })
		m.gatherHazards()
		m.start()
		work(m)
	})
}

// Spend counts some work that is done without diagrams, and returns an error if it has to end.
func (c Config) Spend(ctx context.Context, work int, bytes int64) error {
	if c.Pace != nil {
		c.Pace(int64(work))
	}
	if c.maxMemory != 0 && bytes > c.maxMemory {
		return bdd.ErrMemory
	}
	return ctx.Err()
}

var errClocks = errors.New("this cannot be done for a model with clocks")

// plan grounds a model and orders its cells.
func (c Config) plan(ctx context.Context, model *frontend.Model) (plan *legacy, err error) {
	plan = &legacy{}
	c.Poll = func(work int, bytes int64) error {
		plan.bytes = bytes
		return c.Spend(ctx, work, bytes)
	}
	c.monitor.enter("ground")
	if plan.program, err = ground.Ground(model, c.Options); err != nil {
		return nil, err
	}
	if c.Timeless && plan.program.Timing != nil {
		plan.program = tick.Timeless(plan.program)
	}
	if c.Reduce != nil {
		c.monitor.enter("reduce")
		if plan.program, err = c.Reduce(plan.program, func(work int) bool { return c.Poll(work, plan.bytes) == nil }); err != nil {
			return nil, err
		}
	}
	if plan.program.Timing != nil {
		return nil, errClocks
	}
	// No work is counted from here to the first diagram, so it is paid in advance.
	const perTerm, perPart = 8, 256
	if err := c.Poll(perTerm*plan.program.Terms.Len()+perPart*(len(plan.program.Steps)+len(plan.program.Cells)), plan.bytes); err != nil {
		return nil, err
	}
	c.monitor.enter("order")
	if plan.program.Ticks && len(c.first) == 0 {
		c.first = order.Shared(plan.program)
	}
	plan.order = order.Derive(plan.program, c.first)
	return plan, nil
}

// start finds the initial states.
func (m *Machine) start() {
	m.State = m.Bits.Select(func(cell int) bool {
		return m.Program.Cells[cell].Role != ground.Input && m.Program.Cells[cell].Role != ground.Merged
	})
	m.Space = transition.Space{
		BDD: m.BDD, Levels: m.Bits.Levels(m.State, blast.Before), Origin: m.Bits.Encode(m.Program.Start()), Longest: limits.TraceSteps, Tuning: m.Program.Tuning,
	}
	if memory := m.Memory(); memory != 0 { // a path's states, as points and as values, may take a quarter
		m.Space.Longest = min(limits.TraceSteps, int(memory/4/int64(1+m.Bits.Width+8*len(m.Program.Cells))))
	}
	var fixed, free []int
	for _, cell := range m.State {
		if m.Program.Cells[cell].Free {
			free = append(free, cell)
		} else {
			fixed = append(fixed, cell)
		}
	}
	m.Initial = m.BDD.Keep(m.BDD.Scope(func() bdd.Node {
		candidates := m.BDD.And(m.Bits.Valid(free, blast.Before), m.Bits.AtStart(fixed, blast.Before))
		m.confirm(&m.Program.Starting, candidates)
		if faulty := m.Where(m.Program.Starting.Fault, candidates); faulty != bdd.False {
			m.StartFault = m.Program.Starting.Describe(m.Showing(m.Program.Starting.Fault, m.Space.Pick(faulty)))
		}
		return m.Where(m.Program.Initial, candidates)
	}))
	if m.Initial == bdd.False {
		m.Stop(NoInitialState(m.Program.Model, m.StartFault))
	}
	m.Space.Origin = m.Space.Pick(m.Initial)
}

// NoInitialState returns the error of a model that has none, given the fault that may be why.
func NoInitialState(model *frontend.Model, fault *verdict.Fault) error {
	if fault != nil {
		return &frontend.Error{Pos: fault.Pos, Message: "there is no initial state: " + fault.Message}
	}
	if len(model.Initially) > 0 {
		return &frontend.Error{Pos: model.Initially[0].Pos, Message: "there is no initial state: no values satisfy `initially` and the invariants"}
	}
	var pos frontend.Pos
	for _, a := range model.Agents {
		if l := a.Locations[model.Cells[a.Cell].Init]; l.Invariant != nil && pos.Line == 0 {
			pos = l.Invariant.Pos
		}
	}
	return &frontend.Error{Pos: pos, Message: "there is no initial state: the invariant of an initial location does not hold"}
}

// Single reports whether there is only one initial state.
func (m *Machine) Single() bool {
	defer m.BDD.Release(m.BDD.Mark())
	return m.Initial == m.Space.Only(m.Space.Origin)
}

// Memory returns the limit in bytes, or 0 for none.
func (m *Machine) Memory() int64 { return m.config.maxMemory }

// Err tells why the context has ended, if it has. Unlike the rest, it is safe on any goroutine.
func (m *Machine) Err() error { return m.ctx.Err() }

// Cancelled reports whether there is an Err.
func (m *Machine) Cancelled() bool { return m.Err() != nil }

// Found tells the monitor the binary logarithm of about how many states a search has found.
func (m *Machine) Found(magnitude float64) { m.config.Found(magnitude) }

// Phase tells the monitor what is being done.
func (m *Machine) Phase(name string) { m.config.monitor.enter(name) }
