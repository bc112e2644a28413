package zone

import (
	"reflect"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/halt"
	"github.com/symabs/symabs/internal/engine/tick"
	"github.com/symabs/symabs/verdict"
)

// Clocked returns the run of a timed program that a run of its tick.Whole is, with a note if time
// stops on it. It returns nil if the run ends in a deadlock, which dense time may not have. If a finite
// run rests, it then waits for ever.
func Clocked(p *ground.Program, ticks *verdict.Trace, rests bool, spend func(work int, bytes int64) error) (t *verdict.Trace, note string, err error) {
	err = halt.Catch(func() {
		s := newSpace(p, &meter{spend: spend}, &ground.Assumptions{}, nil)
		s.findStartOf(ticks.States[0])
		r, unit, loop := s.newRun(s.starts[0]), whole(tick.Unit(p)), -1
		steps := ticks.Steps
		if ticks.Loop >= 0 { // so that the loop starts just after an action, if it has one
			round := steps[ticks.Loop:]
			if first := slices.IndexFunc(round, func(s verdict.Step) bool { return len(s.Moves) > 0 }); first >= 0 {
				steps, loop = slices.Concat(steps, round[:first+1]), ticks.Loop+first
			}
		}
		back := -1
		for i, step := range steps {
			switch {
			case step.Channel == tick.Passing:
				r.pass(unit)
			case step.Channel == tick.Arming:
			case len(step.Moves) == 0:
				return
			default:
				r.repeat(step, ticks.States[after(ticks, i)])
			}
			if i == loop {
				back = len(r.trace.States) - 1
			}
		}
		if back >= 0 {
			r.loop(back)
		} else if ticks.Loop >= 0 || rests {
			r.rest()
		}
		t, note = r.trace, r.stoppage()
	})
	return t, note, err
}

// after returns the state that step i leads to, where a lasso is followed for a second round.
func after(t *verdict.Trace, i int) int {
	if i+1 < len(t.States) {
		return i + 1
	}
	return t.Loop + (i+1-t.Loop)%(len(t.States)-t.Loop)
}

func (s *space) findStartOf(cells verdict.State) {
	state := s.Start()
	copy(state, cells)
	s.starts = []*place{s.placeOf(state)}
}

// repeat takes the action that has a label and leads to some values.
func (r *run) repeat(label verdict.Step, to verdict.State) {
	var actions []*action
	r.follow(r.at, r.point(), func(a *action, _ dbm.Zone) { actions = append(actions, a) })
	actions = slices.DeleteFunc(actions, func(a *action) bool { return !r.leads(a, to) || !r.moves(a, label) })
	// A select that changes nothing has only one value here, so the label may not be there as a whole.
	r.take(actions[max(0, slices.IndexFunc(actions, func(a *action) bool { return reflect.DeepEqual(a.Label(r.evaluator(a.choice)), label) }))])
}
