package hide

import (
	"context"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// MaySteps returns a test of whether the may-model has a step between what α makes of two concrete
// states, the loop of a deadlock included. It lets the simulation theorem be checked step by step.
func MaySteps(ctx context.Context, m *frontend.Model, use []*frontend.Abstraction, system bool, t *tuning.Switches) (func(from, to verdict.State) (bool, error), error) {
	level := Template
	if system {
		level = System
	}
	plan, err := NewPlan(m, use, level)
	if err != nil {
		return nil, err
	}
	c, err := machine.NewConfig(m, bdd.Native, 0, nil, nil, t)
	if err != nil {
		return nil, err
	}
	var h *Hider
	err = machine.Run(ctx, m, plan.Configure(c), func(mc *machine.Machine) {
		h = New(mc, plan)
		h.Graph(May).Reachable()
	})
	return func(from, to verdict.State) (is bool, err error) {
		err = h.Run(func() { is = h.isMayStep(from, to) })
		return is, err
	}, err
}

func (h *Hider) isMayStep(from, to verdict.State) bool {
	defer h.Release(h.Mark())
	may, target := h.Graph(May), h.standingFor(to)
	source := h.And(h.standingFor(from), may.Reachable())
	return h.Image(source, may.Steps(), target) != bdd.False || source == target && h.Possible(h.Terms.Deadlock(), source) != bdd.False
}

// standingFor returns the abstract state of a concrete one.
func (h *Hider) standingFor(s verdict.State) bdd.Node {
	state := slices.Concat(s, h.Start()[len(s):])
	for cell, value := range s {
		if c := h.Cells[cell]; value < c.Lo || value > c.Hi {
			return bdd.False
		}
	}
	h.CountCommitted(state)
	return h.Abstract(h.Only(h.Encode(state), h.Levels(h.State, blast.Before)))
}
