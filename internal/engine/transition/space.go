package transition

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/limits"
)

// A Point is one state, bit by bit.
type Point []bool

// A Space tells how the states of a system are stored.
type Space struct {
	BDD     *bdd.Manager
	Levels  []int // of a state, ascending
	Origin  Point // a concrete initial state, to which choices stay near
	Longest int   // the most steps of a path that is kept
	Tuning  *tuning.Switches
}

// Only returns the set of one state.
func (s Space) Only(p Point) bdd.Node {
	set := bdd.True
	for _, level := range slices.Backward(s.Levels) {
		if p[level/2] {
			set = s.BDD.Branch(level, bdd.False, set)
		} else {
			set = s.BDD.Branch(level, set, bdd.False)
		}
	}
	return set
}

// Has reports whether a set has the point.
func (s Space) Has(set bdd.Node, p Point) bool {
	return s.BDD.Holds(set, func(level int) bool { return p[level/2] })
}

// Nearest returns the state of a set that is nearest to a point.
func (s Space) Nearest(set bdd.Node, to Point) Point {
	p := slices.Clone(to)
	s.BDD.Nearest(set, p)
	return p
}

// Pick returns the state of a set that is nearest to the origin.
func (s Space) Pick(set bdd.Node) Point { return s.Nearest(set, s.Origin) }

// overlong is the panic that ends the work on a path.
type overlong struct{}

// LimitPath ends the enclosing Briefly if a path has too many states.
func (s Space) LimitPath(states int) {
	if states > s.Longest+1 {
		panic(overlong{})
	}
}

// PathLimit words Longest.
func (s Space) PathLimit() string {
	if s.Longest < limits.TraceSteps {
		return fmt.Sprintf("the %d steps that fit the memory limit", s.Longest)
	}
	return fmt.Sprintf("the limit of %d steps", s.Longest)
}

// Briefly calls f, and reports whether the paths that it made kept within the limit. If not, f was
// cut short and its nodes are released.
func (s Space) Briefly(f func()) (brief bool) {
	mark := s.BDD.Mark()
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case overlong:
			s.BDD.Release(mark)
		default:
			panic(cause)
		}
	}()
	f()
	return true
}
