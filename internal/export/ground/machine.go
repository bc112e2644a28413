package ground

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// A machine runs code on terms. It takes both ways at a branch and joins their effects.
type machine struct {
	*term.Builder
	model    *frontend.Model
	cells    []*term.Term
	deadlock *term.Term

	// Memory holds the cells, then the slot named by returned, then the stack. A nil is unset.
	memory   []*term.Term
	types    []*frontend.Type // of the slots from returned on
	returned int              // true once the running function has returned, or is sure to have faulted
	undo     []change
	faults   []Fault
	path     []*term.Term // the conditions under which the running code is reached

	selected map[*frontend.Var]*term.Term
	frame    *frame

	loops     bool                    // the target has them
	unbounded map[*frontend.Stmt]bool // loops that unrolling gave up on
	work      int
	at        frontend.Pos // to blame when a limit is passed
}

type change struct {
	slot int
	old  *term.Term
}

// An effect is what some code would do.
type effect struct {
	writes map[int]*term.Term
	faults []Fault
}

func (e effect) slots() []int { return slices.Sorted(maps.Keys(e.writes)) }

var boolType = &frontend.Type{Kind: frontend.Bool, Hi: 1, Size: 1}

func newMachine(m *frontend.Model, loops bool) *machine {
	x := &machine{
		Builder: term.NewBuilder(), model: m, returned: len(m.Cells), loops: loops,
		types: []*frontend.Type{boolType}, unbounded: map[*frontend.Stmt]bool{},
		selected: map[*frontend.Var]*term.Term{},
	}
	for i, c := range m.Cells {
		x.cells = append(x.cells, x.Cell(i, c.Lo, c.Hi, c.Bool))
	}
	x.memory = append(slices.Clone(x.cells), x.False)
	return x
}

func (x *machine) tick() {
	if x.work++; x.work > maxWork || x.Count() > maxTerms {
		refuse(x.at, "cannot export: the model grows too large here once its selects, calls and loops are written out")
	}
}

func (x *machine) set(slot int, value *term.Term) {
	if old := x.memory[slot]; old != value {
		x.undo = append(x.undo, change{slot, old})
		x.memory[slot] = value
	}
}

// get reads a slot; one that is unset may be taken to hold anything.
func (x *machine) get(slot int) *term.Term {
	if t := x.memory[slot]; t != nil {
		return t
	}
	return x.Const(x.types[slot-x.returned].Lo)
}

// fault records that the running code goes wrong where when holds. The code runs on there, with
// values that mean nothing.
func (x *machine) fault(when *term.Term, pos frontend.Pos, message string) {
	if when == x.False {
		return
	}
	x.faults = append(x.faults, Fault{when, pos, message})
	if when == x.True && x.frame != nil {
		x.set(x.returned, x.True)
	}
}

func (x *machine) anyFault(faults []Fault) *term.Term {
	whens := make([]*term.Term, len(faults))
	for i, f := range faults {
		whens[i] = f.When
	}
	return x.Or(whens...)
}

// try returns the effect of code that is reached where when holds, and takes it back.
func (x *machine) try(when *term.Term, code func()) effect {
	changes, faults := len(x.undo), len(x.faults)
	x.path = append(x.path, when)
	code()
	x.path = x.path[:len(x.path)-1]

	e := effect{faults: slices.Clone(x.faults[faults:])}
	if len(x.undo) > changes {
		e.writes = map[int]*term.Term{}
	}
	for _, c := range x.undo[changes:] {
		e.writes[c.slot] = x.memory[c.slot]
	}
	for _, c := range slices.Backward(x.undo[changes:]) {
		x.memory[c.slot] = c.old
	}
	maps.DeleteFunc(e.writes, func(slot int, t *term.Term) bool { return t == x.memory[slot] })
	x.undo, x.faults = x.undo[:changes], x.faults[:faults]
	return e
}

// branch runs then where c holds, and otherwise, which may be nil, elsewhere.
func (x *machine) branch(c *term.Term, then, otherwise func()) {
	if otherwise == nil {
		otherwise = func() {}
	}
	switch c {
	case x.True:
		then()
	case x.False:
		otherwise()
	default:
		x.join(c, x.try(c, then), x.try(x.Not(c), otherwise))
	}
}

// join applies one effect where c holds and the other elsewhere.
func (x *machine) join(c *term.Term, then, otherwise effect) {
	slots := append(then.slots(), otherwise.slots()...)
	slices.Sort(slots)
	thenReturns, elseReturns := x.after(then, x.returned) == x.True, x.after(otherwise, x.returned) == x.True
	for _, slot := range slices.Compact(slots) {
		x.tick()
		a, b := x.after(then, slot), x.after(otherwise, slot)
		switch {
		case b == nil || a != nil && elseReturns && x.frame.forgets(slot):
			x.set(slot, a)
		case a == nil || thenReturns && x.frame.forgets(slot):
			x.set(slot, b)
		default:
			x.set(slot, x.If(c, a, b))
		}
	}
	x.faults = append(x.faults, x.under(c, then.faults)...)
	x.faults = append(x.faults, x.under(x.Not(c), otherwise.faults)...)
}

func (x *machine) after(e effect, slot int) *term.Term {
	if t, ok := e.writes[slot]; ok {
		return t
	}
	return x.memory[slot]
}

// under restricts faults to where c holds, and makes one of all that have the same place and cause.
func (x *machine) under(c *term.Term, faults []Fault) []Fault {
	var causes, restricted []Fault
	whens := map[Fault][]*term.Term{}
	for _, f := range faults {
		cause := Fault{Pos: f.Pos, Message: f.Message}
		if whens[cause] == nil {
			causes = append(causes, cause)
		}
		whens[cause] = append(whens[cause], f.When)
	}
	for _, f := range causes {
		if f.When = x.And(c, x.Or(whens[f]...)); f.When != x.False {
			restricted = append(restricted, f)
		}
	}
	return restricted
}
