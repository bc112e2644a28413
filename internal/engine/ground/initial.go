package ground

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// groundInitial finds which values of the free cells start a run.
func (g *grounder) groundInitial() {
	fixed := pins{}
	for i, c := range g.Cells {
		if !c.Free {
			fixed[i] = c.Init
		}
	}
	x := g.executorOf(fixed, (*executor).start)
	x.start()
	g.Initial, g.Starting = x.And(x.path, x.sound()), x.hazards
}

// start goes on only in an initial state.
func (x *executor) start() {
	for clock := range x.g.Model.Clocks {
		x.set(firstClock+clock, x.False)
	}
	for _, e := range x.g.Model.Initially {
		x.g.doing = e.Pos
		x.assume(x.condition(e))
	}
	for _, a := range x.g.Model.Agents {
		x.invariant(a)
	}
}

// starts returns bounds on the initial value of each cell.
func starts(m *frontend.Model, o Options) []interval {
	bounds := make([]interval, len(m.Cells))
	for i, c := range m.Cells {
		if bounds[i] = (interval{c.Init, c.Init}); c.Free {
			bounds[i] = interval{c.Lo, c.Hi}
		}
	}
	if len(m.Initially) == 0 || !o.Switches.Take(tuning.ShrinkRange) {
		return bounds
	}
	g := newGrounder(m, o, bounds)
	g.groundInitial()
	term.Bounds(g.Terms.Or(g.Initial, g.Starting.Escape, g.Starting.Fault), 4*g.Terms.Len(), func(t *term.Term, lo, hi int) {
		if t.Op == term.Narrow { // what is known where it was read says no less than this
			t = t.Args[0]
		}
		if t.Op != term.Cell {
			return
		}
		if narrowed := bounds[t.Value].meet(interval{lo, hi}); narrowed.lo <= narrowed.hi {
			bounds[t.Value] = narrowed
		}
	})
	return bounds
}
