package machine

import (
	"fmt"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/suggest"
)

// An Engine tells which searches may find the states of the concrete model.
type Engine uint8

// The engines.
const (
	Race Engine = iota
	Symbolic
	Explicit
)

// A Config tells how to build a Machine.
type Config struct {
	ground.Options
	Engine Engine
	Spare  int // bits to leave free at the top of the order

	// Timeless lets each test of a clock go either way, for work that only needs to know what may be
	// reached. Diagrams hold no clocks, so without it a timed program must lose them by Reduce.
	Timeless bool

	// Reduce, which may be nil, returns the program to use in place of the one that was ground.
	Reduce func(*ground.Program, reduce.Pace) (*ground.Program, error)

	// Pace, which may be nil, is told of the work since its last call, every millisecond or so.
	Pace func(work int64)

	backend   bdd.Backend
	maxMemory int64
	first     []int // cells to put at the top of the order
	monitor   *Monitor
	legacy    *legacy // may be nil
}

// NewConfig makes a Config of the options that users set. The monitor and the switches may be nil.
func NewConfig(m *frontend.Model, backend bdd.Backend, maxMemory int64, order []string, monitor *Monitor, t *tuning.Switches) (Config, error) {
	c := Config{backend: backend, maxMemory: maxMemory, monitor: monitor}
	c.Switches = t
	if c.Assumed = (&ground.Assumptions{}); monitor == nil {
		c.monitor = &Monitor{}
	}
	if len(order) == 0 {
		return c, nil
	}
	cells, names := map[string]int{}, []string{}
	for i, cell := range m.Cells {
		cells[cell.Name], names = i, append(names, cell.Name)
	}
	for _, name := range order {
		cell, ok := cells[name]
		if !ok {
			if nearest, ok := suggest.Nearest(name, names); ok {
				return c, fmt.Errorf("the order names %q, which the model does not have; did you mean %q?", name, nearest)
			}
			return c, fmt.Errorf("the order names %q, which the model does not have", name)
		}
		c.first = append(c.first, cell)
	}
	return c, nil
}

// Share returns a Config for one of so many searches, with its own assumptions and its part of the memory.
func (c Config) Share(searches int64) Config {
	c.Assumed, c.maxMemory = &ground.Assumptions{}, (c.maxMemory+searches-1)/searches
	return c
}

// Unguessed returns a Config that assumes no range.
func (c Config) Unguessed(m *frontend.Model) Config {
	c.Proved = map[int]bool{}
	for cell := range m.Cells {
		c.Proved[cell] = true
	}
	return c
}

// Unwatched returns a Config whose search the monitor does not follow.
func (c Config) Unwatched() Config {
	c.monitor = &Monitor{}
	return c
}

// Memory returns the limit in bytes, or 0 for none.
func (c Config) Memory() int64 { return c.maxMemory }

// Adopt tells the monitor of a program that is searched without a machine.
func (c Config) Adopt(p *ground.Program) { c.monitor.adopt(p) }

// Found tells the monitor how far that has come, as Machine.Found does.
func (c Config) Found(magnitude float64) { c.monitor.find(magnitude) }

// Phase tells the monitor what a search without a machine is doing.
func (c Config) Phase(name string) { c.monitor.enter(name) }

// watcher returns what a new manager should report to.
func (c Config) watcher() func(bdd.Stats) {
	var paced int64
	return func(s bdd.Stats) {
		c.monitor.watch(s)
		if work := s.Work - paced; c.Pace != nil {
			paced = s.Work
			c.Pace(work)
		}
	}
}

// Engine returns the engine that was asked for.
func (m *Machine) Engine() Engine { return m.config.Engine }

// MayUseValues reports whether diagrams other than those of the back end may be used.
func (m *Machine) MayUseValues() bool { return m.config.backend == bdd.Native }

// MayReorder reports whether the order was left to the engine.
func (m *Machine) MayReorder() bool { return len(m.config.first) == 0 }
