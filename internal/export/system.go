package export

import (
	"context"
	"fmt"
	"slices"
	"sort"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	// maxRules bounds the steps. No peer compiles a model anywhere near it in reasonable time.
	maxRules = 100_000
	// searchBudget is the work for confirming the ranges and loop bounds that were inferred: a second or two.
	searchBudget = 1 << 24
)

// A system is the engine's ground program as guarded commands, which is all that the targets have in common.
type system struct {
	*lowering
	model   *frontend.Model
	program *ground.Program
	order   []int // the cells that have bits, from the top down
	varying []int // the model's cells whose types have more than one value

	start      start
	rules      []rule
	properties []*frontend.Property // those that the target can express

	confirmed bool // no assumption of the program fails in a reachable state
}

// The initial states are first, and all that differ from it only in the free cells, within their
// spans, and are allowed.
type start struct {
	first   []int
	free    []span
	allowed *expr
}

type span struct{ cell, lo, hi int }

// newSystem grounds a model. Small ranges keep unrolled loops short, and SMV cannot do without them.
// The other targets can, so they take a guessed range only if a search confirms it.
func newSystem(ctx context.Context, m *frontend.Model, to Target, o Options) (s *system, err error) {
	ownCells := &tuning.Switches{}
	for _, s := range []tuning.Shortcut{tuning.CountCommitted, tuning.SplitOnIndex, tuning.TryOrders, tuning.ReviseOrder} {
		ownCells.Off[s] = true
	}
	c, err := machine.NewConfig(m, bdd.Native, o.MaxMemory, o.Order, nil, ownCells)
	if err != nil {
		return nil, err
	}
	properties, atoms := asked(m, to)
	c.Spelt, c.Exprs = maxRules, atoms
	attempt := func(c machine.Config, searching bool) error {
		return machine.Run(ctx, m, c, func(mc *machine.Machine) {
			s = &system{model: m, properties: properties, program: mc.Program, order: slices.Concat(mc.Bits.Order...), start: startOf(mc)}
			s.confirmed = !mc.Assumes() || searching && mc.BDD.Try(searchBudget, func() { search.New(mc.Concrete()).Search(nil) })
		})
	}
	err = attempt(c, true)
	if err == nil && to != SMV && !s.confirmed {
		err = attempt(c.Unguessed(m), false)
	}
	if err != nil {
		return nil, err
	}
	return s, s.lowerAll(to)
}

func startOf(m *machine.Machine) (s start) {
	s.first = m.Bits.Decode(m.Space.Origin)
	b := m.Program.Terms
	for cell, c := range m.Program.Cells {
		if !c.Free {
			continue
		}
		// A peer tries each value of a span, so those at its ends that start no run are cut off.
		some := func(condition *term.Term) bool { return m.Where(condition, m.Initial) != bdd.False }
		t := m.Program.Term(cell)
		lo := c.Lo + sort.Search(c.Hi-c.Lo, func(n int) bool { return some(b.Le(t, b.Const(c.Lo+n))) })
		hi := c.Hi - sort.Search(c.Hi-c.Lo, func(n int) bool { return some(b.Le(b.Const(c.Hi-n), t)) })
		if lo < hi {
			s.free = append(s.free, span{cell, lo, hi})
		}
	}
	return s
}

func (s *system) lowerAll(to Target) error {
	p := s.program
	if len(p.Steps) > maxRules {
		return &frontend.Error{Pos: p.Edge(p.Steps[maxRules].Moves[0]).Pos, Message: fmt.Sprintf(
			"cannot export this edge: its select values and partners bring the model to more than %d steps", maxRules)}
	}
	s.lowering = &lowering{builder: newBuilder(), spellsBits: to == SMV, exprs: map[*term.Term]*expr{}, exacts: map[*term.Term]digits{}}
	for i, c := range s.model.Cells {
		s.cells = append(s.cells, s.intern(expr{op: opCell, value: i, lo: p.Cells[i].Lo, hi: p.Cells[i].Hi, boolean: c.Bool}))
		if c.Lo < c.Hi {
			s.varying = append(s.varying, i)
		}
	}
	s.start.allowed = s.condition(p.Initial)
	for _, step := range slices.Concat(p.Steps, p.Guards) {
		s.rules = append(s.rules, s.rulesOf(step)...)
	}
	s.rules = s.merged(s.rules)
	var taken []*expr
	for _, r := range s.rules {
		taken = append(taken, s.taken(r))
	}
	s.deadlock = s.not(s.or(taken...))
	return nil
}
