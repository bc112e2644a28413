package oracle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// unfold gives the run of regions that a timed run passes through. A delay is a step with no moves in it.
func (o *Oracle) unfold(t *verdict.Trace) (*verdict.Trace, error) {
	u := &verdict.Trace{Loop: -1}
	for i, s := range t.States {
		entry, exit := o.Machine.Clocks(), o.Machine.Leaving(t, i).Clocks()
		if t.Clocks != nil {
			entry = t.Clocks[i]
		}
		passed := o.waiting(o.number(o.entered(explicit.Transition{To: s, Clocks: entry})))
		left := slices.Index(passed, o.number(o.entered(explicit.Transition{To: s, Clocks: exit})))
		if left < 0 {
			return nil, fmt.Errorf("the regions do not have the delay in state %d", i)
		}
		rests := i < len(t.Steps) && len(t.Steps[i].Moves) == 0
		if !rests {
			passed = passed[:left+1]
		}
		if i == t.Loop {
			u.Loop = len(u.States)
		}
		for _, n := range passed {
			u.States, u.Steps = append(u.States, o.States[n]), append(u.Steps, verdict.Step{Channel: -1})
		}
		if u.Steps = u.Steps[:len(u.Steps)-1]; i < len(t.Steps) {
			u.Steps = append(u.Steps, t.Steps[i])
		}
		if rests {
			u.Loop = len(u.States) - 1
			return u, nil
		}
	}
	if t.Loop >= 0 && !o.goesRound(t) {
		return nil, errors.New("time does not let the loop go round for ever")
	}
	return u, nil
}

// goesRound tells whether the steps of a lasso's loop can be taken again and again, after any delays.
func (o *Oracle) goesRound(t *verdict.Trace) bool {
	last := len(t.States) - 1
	states := []int{o.number(o.entered(o.Machine.Leaving(t, last).Follow(t.Steps[last], t.States[last])))}
	for seen := map[string]bool{}; !seen[fmt.Sprint(states)]; {
		seen[fmt.Sprint(states)] = true
		for _, step := range t.Steps[t.Loop:] {
			states = o.taking(step, states)
		}
	}
	return len(states) > 0
}

// taking gives the states to which a step leads from some others, after any delay.
func (o *Oracle) taking(step verdict.Step, from []int) (to []int) {
	for _, start := range from {
		for _, n := range o.waiting(start) {
			cells, _ := o.split(o.States[n])
			if t := o.at[n].Follow(step, cells); t.To != nil {
				to = append(to, o.number(o.entered(t)))
			}
		}
	}
	slices.Sort(to)
	return slices.Compact(to)
}
