// Package mdd finds the reachable states of a ground program by saturation on multi-valued
// decision diagrams.
//
// A level is a cell, and an edge one of the values that the cell has been seen to take, so declared
// ranges cost nothing. No relation is built beforehand. A step goes down the diagram as a list of
// terms, in which each cell is replaced by its value as it passes; what comes of that is remembered,
// and steps that start at one level go together for as long as they agree. To start costs so little
// that an order can be judged by trying it.
package mdd

import (
	"iter"
	"math"

	"github.com/symabs/symabs/internal/engine/ground"
)

// A Search saturates the initial states in one order. It can pause anywhere.
type Search struct {
	forest
	program   *ground.Program
	duties    duties
	relations map[string]*relation
	learnt    int64  // the bytes of the relations and their moves
	key       []byte // spare
	levels    []level
	results   dictionary // of terms that are written
	queries   uint32
	reached   node // once it has ended

	limit  int64
	pause  func(struct{}) bool
	resume func() (struct{}, bool)
	stop   func()
}

// A level is a cell. That of an input has one value, and a step may read any there.
type level struct {
	dictionary
	cell  int
	input *ground.Cell
	steps *relation // those that start here; may be nil
	draft draft
}

// reads returns the least and the greatest value that a step may find under a code.
func (l *level) reads(code uint32) (first, last int) {
	if l.input != nil {
		return l.input.Lo, l.input.Hi
	}
	return l.values[code], l.values[code]
}

// New returns a Search with the cells that have bits in an order. It only reads the program.
func New(p *ground.Program, cells []int, starts [][]int) *Search {
	s := &Search{forest: newForest(), program: p, duties: newDuties(p), relations: map[string]*relation{}, levels: make([]level, len(cells))}
	for i, cell := range cells {
		s.levels[i].cell, s.duties.levelOf[cell] = cell, int32(i)
		if p.Cells[cell].Role == ground.Input {
			s.levels[i].input = &p.Cells[cell]
		}
	}
	s.start(func() {
		var all []duty
		for _, step := range p.Steps {
			all = append(all, s.duties.of(step.Enabled, step.Writes))
			s.pace()
		}
		for i, r := range s.byLevel(all) {
			s.levels[i].steps = r
		}
		s.reached = s.close(0, s.nodeOf(starts))
	})
	return s
}

// byLevel returns the relation of the duties that start at each level, or nil where none does.
func (s *Search) byLevel(all []duty) []*relation {
	starting, relations := make([][]duty, len(s.levels)), make([]*relation, len(s.levels))
	for _, d := range all {
		if level := s.duties.links[d].level; level != belowAll {
			starting[level] = append(starting[level], d)
		}
	}
	for level, duties := range starting {
		if duties != nil {
			relations[level] = s.relationOf(duties)
		}
	}
	return relations
}

func (s *Search) nodeOf(states [][]int) node {
	all := empty
	for _, state := range states {
		n := whole
		for i := len(s.levels) - 1; i >= 0; i-- {
			s.stack = append(s.stack, edge{s.levels[i].code(state[s.levels[i].cell]), n})
			n = s.make(len(s.stack) - 1)
		}
		all = s.union(all, n)
	}
	return all
}

// stopped is the panic that unwinds a task that will not go on.
type stopped struct{}

// start makes a task the one that Run goes on with.
func (s *Search) start(task func()) {
	s.resume, s.stop = iter.Pull(func(pause func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil && cause != (stopped{}) {
				panic(cause)
			}
		}()
		s.pause = pause
		task()
	})
}

// pace pauses once the budget is spent.
func (s *Search) pace() {
	if s.Work() >= s.limit && !s.pause(struct{}{}) {
		panic(stopped{})
	}
}

// Run goes on until Work has come to a limit.
func (s *Search) Run(limit int64) {
	s.limit = limit
	s.resume()
}

// Stop lets go of a Search that has paused.
func (s *Search) Stop() { s.stop() }

// Complete reports whether all reachable states are found.
func (s *Search) Complete() bool { return s.reached != empty }

// Work counts the steps of recursion so far.
func (s *Search) Work() int64 { return s.cache.work/stepWork + s.duties.work }

// Bytes estimates the memory in use.
func (s *Search) Bytes() int64 {
	const perTerm, perLink, perResidue = 220, 64, 48 // with their entries in maps
	d := &s.duties
	return int64(8*(s.end()+len(s.unique))+16*len(s.cache.entries)+perTerm*d.Len()+perLink*len(d.links)+perResidue*len(d.given)) + s.learnt
}

// Full reports whether the nodes are about to run out of numbers, or the relations are.
func (s *Search) Full() bool {
	return s.end() > math.MaxInt32 || len(s.relations) > math.MaxInt32/int(operations)
}

// Magnitude returns the binary logarithm of a number of states that are known to be reachable.
func (s *Search) Magnitude() float64 {
	if s.Complete() {
		return s.magnitude(s.reached)
	}
	_, most := s.largestDraft()
	return most
}

func (s *Search) largestDraft() (level int, magnitude float64) {
	for i := range s.levels {
		d, sum := &s.levels[i].draft, math.Inf(-1)
		for _, code := range d.codes {
			sum = logSum(sum, s.magnitude(d.children[code]))
		}
		if sum > magnitude {
			level, magnitude = i, sum
		}
	}
	return level, magnitude
}
