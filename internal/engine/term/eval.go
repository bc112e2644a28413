package term

// An Evaluator computes terms in one state at a time, each at most once.
type Evaluator struct {
	// Deadlock is the value of the Deadlock term.
	Deadlock bool
	// Clock gives the value of a Test.
	Clock func(clock, bound int) bool
	// Work counts the terms that were computed.
	Work int

	cells  []int
	values []int
	stamps []uint32
	stamp  uint32
}

// At moves to a state, which must not change until the next call.
func (e *Evaluator) At(cells []int) {
	e.cells = cells
	if e.stamp++; e.stamp == 0 {
		clear(e.stamps)
		e.stamp++
	}
}

// State returns the state at which e stands.
func (e *Evaluator) State() []int { return e.cells }

// Holds reports whether a condition is true.
func (e *Evaluator) Holds(c *Term) bool { return e.Value(c) != 0 }

// Value returns the value of t.
func (e *Evaluator) Value(t *Term) int {
	switch t.Op {
	case Const:
		return t.Value
	case Cell:
		return e.cells[t.Value]
	}
	if short := int(t.ID) + 1 - len(e.stamps); short > 0 {
		e.stamps, e.values = append(e.stamps, make([]uint32, short)...), append(e.values, make([]int, short)...)
	}
	if e.stamps[t.ID] != e.stamp {
		e.Work++
		e.values[t.ID], e.stamps[t.ID] = e.compute(t), e.stamp
	}
	return e.values[t.ID]
}

func (e *Evaluator) compute(t *Term) int {
	switch t.Op {
	case Deadlock:
		return number(e.Deadlock)
	case Sum:
		total := t.Value
		for i, a := range t.Args {
			total += t.Weights[i] * e.Value(a)
		}
		return total
	}
	x := e.Value(t.Args[0])
	switch t.Op {
	case Narrow:
		return min(max(x, t.Lo), t.Hi)
	case Not, Zero:
		return number(x == 0)
	case AtMost:
		return number(x <= 0)
	case Test:
		return number(x >= 0 && e.Clock(t.Value, x))
	case And:
		return number(x != 0 && e.Holds(t.Args[1]))
	case Or:
		return number(x != 0 || e.Holds(t.Args[1]))
	case Ite:
		return e.Value(t.Args[2-x])
	case Mul:
		return x * e.Value(t.Args[1])
	case Quo:
		return x / e.Value(t.Args[1])
	case Rem:
		return x % e.Value(t.Args[1])
	}
	return bitwise(t.Op, x, e.Value(t.Args[1]))
}

func number(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

// EvaluationsPerWork is about how many terms are evaluated in the time of one step of a BDD operation.
const EvaluationsPerWork = 8
