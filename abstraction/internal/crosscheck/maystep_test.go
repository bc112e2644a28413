package crosscheck

import (
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/abstraction/internal/fuse"
	"github.com/symabs/symabs/abstraction/internal/maymust"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/verdict"
)

func TestEveryStepIsAMayStep(t *testing.T) {
	forNetworks(t, 20, func(c *trial) {
		if len(c.Model.Abstractions) == 0 {
			return
		}
		for level := range levels {
			c.maySteps(abstraction.Level(level))
		}
	})
}

func (c *trial) maySteps(level abstraction.Level) {
	how := levels[level]
	isMayStep, err := c.mayStepTest(level)
	if err != nil {
		c.fail("may-steps fail", "%s: %v", how, err)
		return
	}
	for n, next := range c.Graph.Next {
		kind, from := "step", c.States[n]
		if len(next) == 0 {
			kind, next = "deadlock loop", []int{n}
		}
		for _, to := range next {
			c.saw("%ss", kind)
			if is, err := isMayStep(from, c.States[to]); err != nil {
				c.fail("may-steps fail", "%s: %v", how, err)
				return
			} else if !is {
				c.fail(kind+" is no may-step", "%s: from %s to %s", how, c.state(from), c.state(c.States[to]))
			}
		}
	}
}

// models builds the abstract models, and searches the may-model so that no assumption is left to fail.
func (c *trial) models(use []*frontend.Abstraction, level abstraction.Level) (models *maymust.Models, err error) {
	s, err := fuse.Spell(c.Model, use)
	if err != nil {
		return nil, err
	}
	plan, err := alpha.NewPlan(s.Model, s.Use)
	if err != nil {
		return nil, err
	}
	config, err := machine.NewConfig(s.Model, bdd.Native, 0, nil, nil, c.engine.Tuning)
	if err != nil {
		return nil, err
	}
	err = machine.Run(c.ctx, s.Model, plan.Configure(config), func(m *machine.Machine) {
		models = maymust.New(m, plan, map[abstraction.Level]domain.Level{abstraction.System: domain.System}[level])
		models.May().Reachable()
	})
	return models, err
}

// mayStepTest returns a test of whether the may-model has a step between what α makes of two concrete
// states, the loop of a deadlock included.
func (c *trial) mayStepTest(level abstraction.Level) (func(from, to verdict.State) (bool, error), error) {
	models, err := c.models(c.Model.Abstractions, level)
	return func(from, to verdict.State) (is bool, err error) {
		m, may := models.Machine, models.May()
		err = m.BDD.Run(func() {
			defer m.BDD.Release(m.BDD.Mark())
			target := models.Abstract(c.only(m, to))
			source := m.BDD.And(models.Abstract(c.only(m, from)), may.Reachable())
			is = may.Graph.Steps().Image(source, target) != bdd.False ||
				source == target && models.Possible(m.Program.Terms.Deadlock(), source) != bdd.False
		})
		return is, err
	}, err
}

// only returns the set of one state of the interpreter, which is empty if the machine has no bits for it.
func (c *trial) only(m *machine.Machine, s verdict.State) bdd.Node {
	p := m.Program
	s = c.located(p.Model, s)
	for cell, value := range s {
		if value < p.Cells[cell].Lo || value > p.Cells[cell].Hi {
			return bdd.False
		}
	}
	state := slices.Concat(s, p.Start()[len(s):])
	if cell := slices.IndexFunc(p.Cells, func(c ground.Cell) bool { return c.Role == ground.Committed }); cell >= 0 {
		state[cell] = 0
		for _, a := range p.Model.Agents {
			if a.Locations[s[a.Cell]].Committed {
				state[cell]++
			}
		}
	}
	return m.Space.Only(m.Bits.Encode(state))
}
