package oracle

import (
	"errors"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

// A timeline makes an Oracle one of regions. Each of its states is the model's cells followed by a
// region, and has a step for each action and one for the delay into the next region. The paths of
// that graph are the timed ones: it repeats a state only where neither is left, and idles only in
// a region that time never leaves.
type timeline struct {
	grid
	at       []*explicit.Machine // by state: at the valuation of its region
	delayed  []int               // by state: where the delay leads; -1 if there is none
	acts     set                 // an action is possible with no delay
	readings map[*frontend.Expr]*reading
}

var errCeiling = errors.New("a clock meets a number above its ceiling")

// exploreRegions gives the oracle of a model's regions, on the first grid from g up that is exact.
func exploreRegions(m *frontend.Model, g grid, limit int) (*Oracle, error) {
	o := blank(m)
	initial, err := o.Machine.Initial(limit)
	if err != nil {
		return nil, err
	}
	for err = errCeiling; errors.Is(err, errCeiling); {
		g.ceilings, err = o.explore(g, initial, limit)
	}
	return o, err
}

// explore fills in the graph. It stops with higher ceilings as soon as it needs them.
func (o *Oracle) explore(g grid, initial []verdict.State, limit int) (needed ceilings, err error) {
	needed, o.States, o.canIdle = slices.Clone(g.ceilings), nil, nil
	o.timeline = &timeline{grid: g, readings: map[*frontend.Expr]*reading{}}
	watched := o.Machine.Watch(needed.raise)
	var starts, delayed []verdict.State
	for _, s := range initial {
		watched.Admits(s) // for its bounds; those of any other state are seen on the way in
		starts = append(starts, slices.Concat(s, verdict.State(g.regionOf(o.Machine.Clocks()))))
	}
	o.Graph, err = o.Machine.Search(starts, limit, func(s verdict.State) (next []verdict.State, fault *verdict.Fault, err error) {
		cells, r := o.split(s)
		clocks := g.valuation(r)
		actions, fault := watched.At(clocks).Successors(cells)
		for _, t := range actions {
			next = append(next, o.entered(t))
		}
		var after verdict.State
		later, waits := g.later(r), !o.Machine.Hurried(cells)
		if waits && later != nil && watched.At(g.valuation(later)).Admits(cells) {
			after = slices.Concat(cells, verdict.State(later))
			next = append(next, after)
		}
		if !slices.Equal(needed, g.ceilings) {
			return nil, nil, errCeiling
		}
		o.States, o.at, delayed = append(o.States, s), append(o.at, o.Machine.At(clocks)), append(delayed, after)
		o.acts, o.canIdle = append(o.acts, len(actions) > 0), append(o.canIdle, waits && later == nil)
		return next, fault, nil
	})
	if err != nil {
		return needed, err
	}
	for _, s := range delayed {
		o.delayed = append(o.delayed, o.number(s))
	}
	return needed, nil
}

func (o *Oracle) split(s verdict.State) (cells verdict.State, r region) {
	return s[:len(o.Model.Cells)], region(s[len(o.Model.Cells):])
}

// entered gives the state of regions to which a transition of the model leads.
func (o *Oracle) entered(t explicit.Transition) verdict.State {
	return slices.Concat(t.To, verdict.State(o.regionOf(t.Clocks)))
}

// number gives that of a state, or -1 if it is not reachable.
func (o *Oracle) number(s verdict.State) int {
	if n, ok := o.Graph.Number(s); ok {
		return n
	}
	return -1
}

// waiting gives a state and those that its delay passes through, in order.
func (t *timeline) waiting(n int) (states []int) {
	for ; n >= 0 && !slices.Contains(states, n); n = t.delayed[n] {
		states = append(states, n)
	}
	return states
}

// A reading holds the value of an expression in each state.
type reading struct {
	values []int
	faulty set
	needs  ceilings // the values are right only on a grid with these
}

// read evaluates an expression. The regions tell it where there is a deadlock, so that the
// interpreter's own way to find that out has something to be compared with.
func (o *Oracle) read(e *frontend.Expr) *reading {
	if r := o.readings[e]; r != nil {
		return r
	}
	r := &reading{needs: slices.Clone(o.ceilings)}
	alive, stuck := withDeadlock(e, 0), withDeadlock(e, 1)
	for n, s := range o.States {
		known := alive
		if stuck != alive && !slices.ContainsFunc(o.waiting(n), func(later int) bool { return o.acts[later] }) {
			known = stuck
		}
		value, fault := o.at[n].Watch(r.needs.raise).Eval(known, s)
		r.values, r.faulty = append(r.values, value), append(r.faulty, fault != nil)
	}
	o.readings[e] = r
	return r
}

func withDeadlock(e *frontend.Expr, value int) *frontend.Expr {
	if !readsDeadlock(e) {
		return e
	}
	return tree.Replace(e, func(part *frontend.Expr) *frontend.Expr {
		if part.Op == frontend.OpDeadlock {
			return tree.Const(tree.Bool, value)
		}
		return nil
	})
}

func readsDeadlock(e *frontend.Expr) bool {
	return e.Op == frontend.OpDeadlock || slices.ContainsFunc(e.Args, readsDeadlock)
}
