package search

import (
	"slices"
	"sort"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// The list gives up at these limits. A state space that is wide has agents that move independently,
// which is where diagrams do well.
const (
	widest     = 1 << 16 // states that wait
	mostStates = 1 << 22
	mostInputs = 1 << 12 // combinations for one step
)

// list lists the concrete states one by one, on a core of its own. Many real models have few states
// but steps that move data about, for which no order of bits is good, and on those this is far the
// quickest way.
type list struct {
	scout
	explorer  *Explorer
	credit    int64
	abandoned bool // there are too many

	states []string // packed by the layout; their order as strings is that of their bits
	seen   map[string]struct{}
	next   int // the first state whose steps are not yet followed

	layout   [][]int // by cell: where its bits go, the least significant first
	limit    int
	inputsOf map[*ground.Step][]int
	state    []int
	packed   []byte
	leaving  []*ground.Step
	work     int
}

func newList(e *Explorer) *list { return &list{explorer: e} }

// Work only reads the program. It starts in the second round, since most searches end in the first.
func (l *list) Work(budget int64, stopped func() bool) {
	if l.states != nil {
		l.credit += budget
	}
	for l.credit > 0 && l.running() && !stopped() && !l.explorer.machine.Cancelled() {
		l.credit -= int64(l.step()) + 1
	}
}

func (l *list) Turn(int64) schedule.Report {
	e, m := l.explorer, l.explorer.machine
	switch l.report(m); {
	case l.abandoned:
		e.many = true
		return schedule.Retired
	case l.running():
		return schedule.Open
	case l.states != nil:
		e.tuning.Take(tuning.ListStates)
		slices.Sort(l.states)
		all := gather(e.dd, l.states, m.Space.Levels)
		e.Graph.CoverLater(all)
		return e.finish(all)
	case !e.Graph.IsConcrete() || !m.Single() || !e.tuning.On(tuning.ListStates):
		return schedule.Retired
	}
	l.start(m)
	return schedule.Open
}

func (l *list) start(m *machine.Machine) {
	const overhead = 80 // of a state in the list and the map
	p := m.Program
	l.scout, l.layout, l.seen, l.limit = newScout(p), m.Bits.Layout(), map[string]struct{}{}, mostStates
	l.state, l.packed = m.Bits.Decode(m.Space.Origin), make([]byte, m.Bits.Width/8+1)
	if m.Memory() != 0 {
		l.limit = int(min(mostStates, m.Memory()/8/int64(m.Bits.Width/8+overhead)))
	}
	l.leaving, l.inputsOf = p.Leaving(l.state, nil), map[*ground.Step][]int{}
	for _, s := range slices.Concat(p.Steps, l.guards) {
		if len(l.inputs) > 0 {
			cells := slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Reads, p.Terms.Support(s.Alarm)))))
			l.inputsOf[s] = slices.DeleteFunc(cells, func(cell int) bool { return p.Cells[cell].Role != ground.Input })
		}
	}
	for _, cell := range m.State {
		l.put(cell, l.state[cell])
	}
	l.add()
}

// gather returns the set of some packed states, which are sorted and agree above the levels.
func gather(dd *bdd.Manager, states []string, levels []int) bdd.Node {
	if len(states) == 0 {
		return bdd.False
	}
	if len(levels) == 0 {
		return bdd.True
	}
	mark := dd.Mark()
	zeros := sort.Search(len(states), func(i int) bool { return isSet(states[i], levels[0]/2) })
	set := dd.Branch(levels[0], gather(dd, states[:zeros], levels[1:]), gather(dd, states[zeros:], levels[1:]))
	dd.Release(mark, set)
	return set
}

func isSet(packed string, bit int) bool { return packed[bit/8]&(0x80>>(bit%8)) != 0 }

func (l *list) put(cell, value int) {
	for i, bit := range l.layout[cell] {
		if l.packed[bit/8] &^= 0x80 >> (bit % 8); (value-l.p.Cells[cell].Lo)>>i&1 == 1 {
			l.packed[bit/8] |= 0x80 >> (bit % 8)
		}
	}
}

func (l *list) add() {
	l.work++
	if _, ok := l.seen[string(l.packed)]; !ok {
		l.states = append(l.states, string(l.packed))
		l.seen[l.states[len(l.states)-1]] = struct{}{}
	}
}

// running reports whether there are steps to follow.
func (l *list) running() bool { return l.escaped == nil && l.next < len(l.states) }

// step follows the steps of one more state, and returns the work that it took.
func (l *list) step() int {
	from := l.states[l.next]
	l.next++
	for cell, bits := range l.layout {
		l.state[cell] = l.p.Cells[cell].Lo
		for i, bit := range bits {
			if isSet(from, bit) {
				l.state[cell] += 1 << i
			}
		}
	}
	l.eval.At(l.state)
	l.leaving = l.p.Leaving(l.state, l.leaving[:0])
	for _, steps := range [][]*ground.Step{l.guards, l.leaving} {
		for _, s := range steps {
			if l.follow(s, from, l.inputsOf[s], 1); l.escaped != nil {
				return 0
			}
		}
	}
	if l.abandoned = l.abandoned || len(l.states)-l.next > widest || len(l.states) > l.limit; l.abandoned {
		l.states, l.seen = nil, nil
	}
	work := l.work + (l.eval.Work+len(l.state)+len(l.leaving))/term.EvaluationsPerWork
	l.work, l.eval.Work = 0, 0
	return work
}

// follow takes a step with every combination of some inputs.
func (l *list) follow(s *ground.Step, from string, inputs []int, combinations int) {
	if len(inputs) > 0 {
		c := l.p.Cells[inputs[0]]
		combinations *= c.Hi - c.Lo + 1
		l.abandoned = l.abandoned || combinations > mostInputs
		for value := c.Lo; value <= c.Hi && l.escaped == nil && !l.abandoned; value++ {
			l.state[inputs[0]] = value
			l.eval.At(l.state)
			l.follow(s, from, inputs[1:], combinations)
		}
	} else if l.enabled(s) {
		copy(l.packed, from)
		for _, w := range s.Writes {
			l.put(w.Cell, l.eval.Value(w.Value))
		}
		l.add()
	}
}
