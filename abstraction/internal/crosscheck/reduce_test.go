package crosscheck

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/internal/tree"
)

// A verdict shows few of a reduction's mistakes, so the claim itself is checked: the two programs are
// listed, and their initial states must be bisimilar.
func TestReducedProgramsAreBisimilar(t *testing.T) {
	const quick = 800
	sheet := forDrawn(t, quick, func(seed uint64) (randnet.Network, error) {
		if seed%8 == 0 {
			return randnet.New(seed)
		}
		return randnet.NewProtocol(seed)
	}, (*trial).bisimilar)
	for _, what := range []string{"idle", "determined", "dead", "counted", "leaps"} {
		if sheet.counts[what] == 0 && *cases == 0 {
			t.Errorf("never seen: %s", what)
		}
	}
}

func (c *trial) bisimilar() {
	for _, property := range c.Model.Properties[:3] {
		o := ground.Options{Exprs: tree.Atoms(property), Assumed: &ground.Assumptions{}, Proved: map[int]bool{}}
		for cell := range c.Model.Cells {
			o.Proved[cell] = true
		}
		p, err := ground.Ground(c.Model, o)
		if err != nil {
			return
		}
		p.Tuning = &tuning.Switches{Frugal: true}
		for _, by := range []func(*ground.Program, reduce.Pace) (*ground.Program, *reduce.Summary){reduce.Variables, reduce.Agents} {
			reduced, s := by(p, func(int) bool { return true })
			if reduced == nil || s.Empty() {
				continue
			}
			for what, n := range map[string]int{"idle": len(s.Idle), "determined": len(s.Determined), "dead": len(s.Deaths), "counted": len(s.Counted), "leaps": len(reduced.Leaps)} {
				if n > 0 {
					c.saw("%s", what)
				}
			}
			var g twinGraph
			if starts, others := g.list(c, p, o.Exprs), g.list(c, reduced, o.Exprs); !slices.Equal(g.classesOf(starts), g.classesOf(others)) {
				c.fail("reduced program is not bisimilar", "%s: %+v", property.Name, s)
			}
		}
	}
}

// A twinGraph has the states of two programs.
type twinGraph struct {
	labels     []string
	successors [][]int
	classes    []int
}

// choices yields a state with each choice of values for some cells.
func choices(p *ground.Program, state, cells []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if len(cells) == 0 {
			yield(state)
			return
		}
		for value := p.Cells[cells[0]].Lo; value <= p.Cells[cells[0]].Hi; value++ {
			chosen := slices.Clone(state)
			chosen[cells[0]] = value
			choices(p, chosen, cells[1:])(yield)
		}
	}
}

// list adds the states of a program, and returns the initial ones.
func (g *twinGraph) list(c *trial, p *ground.Program, exprs []*frontend.Expr) (starts []int) {
	var states [][]int
	var eval term.Evaluator
	first, numbers := len(g.labels), map[string]int{}
	number := func(state []int) int {
		key := fmt.Sprint(state)
		if _, ok := numbers[key]; !ok {
			numbers[key], states = first+len(states), append(states, state)
		}
		return numbers[key]
	}
	var free []int
	for cell, info := range p.Cells {
		if info.Free {
			free = append(free, cell)
		}
	}
	for state := range choices(p, p.Start(), free) {
		if eval.At(state); eval.Holds(p.Initial) {
			starts = append(starts, number(state))
		}
	}
	inputs := map[*ground.Step][]int{}
	for _, s := range slices.Concat(p.Steps, p.Guards, p.Leaps) {
		inputs[s] = slices.DeleteFunc(append(p.Terms.Support(s.Fault), s.Reads...), func(cell int) bool { return p.Cells[cell].Role != ground.Input })
		inputs[s] = slices.Compact(slices.Sorted(slices.Values(inputs[s])))
	}
	follow := func(state []int, steps []*ground.Step) (next []int, faults bool) {
		for _, s := range steps {
			for source := range choices(p, state, inputs[s]) {
				if eval.At(source); eval.Holds(s.Enabled) {
					next = append(next, number(s.Apply(&eval, state)))
				}
				faults = faults || eval.Holds(s.Fault)
			}
		}
		return next, faults
	}
	for i := 0; i < len(states); i++ {
		next, faults := follow(states[i], slices.Concat(p.Steps, p.Guards))
		eval.Deadlock = len(next) == 0
		eval.At(states[i])
		label := fmt.Sprint(faults, eval.Holds(p.CanIdle))
		for _, e := range exprs {
			if label += " fault"; !eval.Holds(p.Values[e].Fault) {
				label += fmt.Sprint(eval.Value(p.Values[e].Term))
			}
		}
		g.labels, g.successors = append(g.labels, label), append(g.successors, next)
	}
	for _, state := range states {
		targets, _ := follow(state, p.Leaps)
		if len(targets) == 0 {
			continue
		}
		if reached := g.descendants(number(state)); slices.ContainsFunc(targets, func(n int) bool { return !reached[n] }) {
			c.fail("a leap goes where no steps do", "from %v", state)
			break
		}
	}
	return starts
}

func (g *twinGraph) descendants(n int) map[int]bool {
	reached := map[int]bool{}
	for open := slices.Clone(g.successors[n]); len(open) > 0; open = open[1:] {
		if !reached[open[0]] {
			reached[open[0]], open = true, append(open, g.successors[open[0]]...)
		}
	}
	return reached
}

// classesOf returns the classes of bisimilar states that some states are in, ascending.
func (g *twinGraph) classesOf(states []int) []int {
	among := func(states []int) []int {
		met := map[int]bool{}
		for _, n := range states {
			met[g.classes[n]] = true
		}
		return slices.Sorted(maps.Keys(met))
	}
	if g.classes != nil {
		return among(states)
	}
	g.classes = make([]int, len(g.labels))
	for count := 0; ; {
		numbers, finer := map[string]int{}, make([]int, len(g.labels))
		for n, label := range g.labels {
			key := fmt.Sprint(g.classes[n], label, among(g.successors[n]))
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(numbers)
			}
			finer[n] = numbers[key]
		}
		if g.classes = finer; len(numbers) == count {
			return among(states)
		}
		count = len(numbers)
	}
}
