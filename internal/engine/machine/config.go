package machine

import (
	"fmt"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/suggest"
)

// A Config tells how to build a Machine.
type Config struct {
	ground.Options
	Spare int // bits to leave free at the top of the order

	backend   bdd.Backend
	maxMemory int64
	first     []int // cells to put at the top of the order
	monitor   *Monitor
}

// NewConfig makes a Config of the options that users set. The monitor may be nil.
func NewConfig(m *frontend.Model, backend bdd.Backend, maxMemory int64, order []string, monitor *Monitor) (Config, error) {
	c := Config{backend: backend, maxMemory: maxMemory, monitor: monitor}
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

// Phase tells the monitor what is being done.
func (c Config) Phase(name string) { c.monitor.enter(name) }
