package walk

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A flood gives up at these limits. A state space that is wide has agents that move independently,
// which is where diagrams do well.
const (
	widest     = 1 << 16 // states that wait
	mostStates = 1 << 22
	mostInputs = 1 << 12 // combinations for one step
)

// A Flood lists the reachable states one by one. Many real models have few states but steps that
// move data about, for which no order of bits is good, and on those this is far the quickest way.
type Flood struct {
	Scout
	// States holds those found so far, packed by the layout.
	States []string
	// Abandoned is set when there are too many.
	Abandoned bool

	layout   [][]int // by cell: where its bits go, the least significant first
	limit    int
	inputsOf map[*ground.Step][]int
	seen     map[string]struct{}
	next     int // the first state whose steps are not yet followed
	state    []int
	packed   []byte
	leaving  []*ground.Step
	work     int
}

// NewFlood returns a Flood from one initial state, which may take so many bytes. From then on it
// only reads the program, so it can run beside other work on that.
func NewFlood(p *ground.Program, start []int, layout [][]int, width int, bytes int64) *Flood {
	const overhead = 80 // of a state in the list and the map
	f := &Flood{
		Scout: newScout(p), layout: layout, seen: map[string]struct{}{}, state: slices.Clone(start),
		packed: make([]byte, width/8+1), limit: int(min(mostStates, bytes/int64(width/8+overhead))),
	}
	for cell, value := range start {
		if p.Cells[cell].Role != ground.Input {
			f.put(cell, value)
		}
	}
	f.add()
	f.leaving, f.inputsOf = p.Leaving(start, nil), map[*ground.Step][]int{}
	for _, s := range slices.Concat(p.Steps, f.guards) {
		if len(f.inputs) > 0 {
			cells := slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Reads, p.Terms.Support(s.Alarm)))))
			f.inputsOf[s] = slices.DeleteFunc(cells, func(cell int) bool { return p.Cells[cell].Role != ground.Input })
		}
	}
	return f
}

// Bit reads a packed state. Their order as strings is that of their bits.
func Bit(packed string, bit int) bool { return packed[bit/8]&(0x80>>(bit%8)) != 0 }

func (f *Flood) put(cell, value int) {
	for i, bit := range f.layout[cell] {
		if f.packed[bit/8] &^= 0x80 >> (bit % 8); (value-f.p.Cells[cell].Lo)>>i&1 == 1 {
			f.packed[bit/8] |= 0x80 >> (bit % 8)
		}
	}
}

func (f *Flood) add() {
	f.work++
	if _, ok := f.seen[string(f.packed)]; !ok {
		f.States = append(f.States, string(f.packed))
		f.seen[f.States[len(f.States)-1]] = struct{}{}
	}
}

// Running reports whether there are steps to follow. If not, States has all that are reachable,
// unless the Flood is Abandoned or has Escaped.
func (f *Flood) Running() bool { return f.Escaped == nil && f.next < len(f.States) }

// Step follows the steps of one more state, and returns the work that it took.
func (f *Flood) Step() int {
	from := f.States[f.next]
	f.next++
	for cell, bits := range f.layout {
		f.state[cell] = f.p.Cells[cell].Lo
		for i, bit := range bits {
			if Bit(from, bit) {
				f.state[cell] += 1 << i
			}
		}
	}
	f.Eval.At(f.state)
	f.leaving = f.p.Leaving(f.state, f.leaving[:0])
	for _, steps := range [][]*ground.Step{f.guards, f.leaving} {
		for _, s := range steps {
			if f.follow(s, from, f.inputsOf[s], 1); f.Escaped != nil {
				return 0
			}
		}
	}
	if f.Abandoned = f.Abandoned || len(f.States)-f.next > widest || len(f.States) > f.limit; f.Abandoned {
		f.States, f.seen = nil, nil
	}
	work := f.work + (f.Eval.Work+len(f.state)+len(f.leaving))/term.EvaluationsPerWork
	f.work, f.Eval.Work = 0, 0
	return work
}

// follow takes a step with every combination of some inputs.
func (f *Flood) follow(s *ground.Step, from string, inputs []int, combinations int) {
	if len(inputs) > 0 {
		c := f.p.Cells[inputs[0]]
		combinations *= c.Hi - c.Lo + 1
		f.Abandoned = f.Abandoned || combinations > mostInputs
		for value := c.Lo; value <= c.Hi && f.Escaped == nil && !f.Abandoned; value++ {
			f.state[inputs[0]] = value
			f.Eval.At(f.state)
			f.follow(s, from, inputs[1:], combinations)
		}
	} else if f.enabled(s) {
		copy(f.packed, from)
		for _, w := range s.Writes {
			f.put(w.Cell, f.Eval.Value(w.Value))
		}
		f.add()
	}
}
