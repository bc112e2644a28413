package report

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

// maxElements is the most elements of an array that a closing line shows.
const maxElements = 12

// Here says what the property reads at the end of a finite trace, after its last delay, such as
// "Authority is at coll_vts and Authority.pack_sent is {0, 0, 0}". It is empty if no single atom
// is at stake there.
func Here(m *frontend.Model, r verdict.Result) string {
	t := r.Trace
	if t == nil || t.Loop >= 0 || t.Spurious || r.Fault != nil {
		return ""
	}
	atom := goal(r.Property.Formula)
	if atom == nil {
		return ""
	}
	e := newExplainer(m, last(t))
	e.machine = e.machine.Leaving(t, len(t.States)-1)
	e.explain(atom)
	text := List(e.facts())
	if len(e.comparisons) == 1 && text != "" {
		text += ", so " + e.comparisons[0]
	}
	return text
}

// goal returns the atom at which a finite path that explains f ends, or nil. What agents know or can
// enforce rests on other states than the last, so no atom below that counts.
func goal(f *frontend.Formula) *frontend.Expr {
	for f != nil && f.Op != frontend.And && f.Op != frontend.Or && f.Group == nil {
		if f.Op == frontend.Atom {
			return f.Expr
		}
		f = f.Args[len(f.Args)-1]
	}
	return nil
}

// An explainer gathers the cells and clocks that settle the value of an atom in one state.
type explainer struct {
	model   *frontend.Model
	machine *explicit.Machine
	state   verdict.State

	cells       []int // in the order in which they are read
	read        []bool
	clocks      []int
	deadlock    string
	comparisons []string // between computed values
	visited     map[*frontend.Func]bool
}

func newExplainer(m *frontend.Model, state verdict.State) *explainer {
	return &explainer{model: m, machine: explicit.New(m), state: state, read: make([]bool, len(m.Cells)), visited: map[*frontend.Func]bool{}}
}

func (e *explainer) value(x *frontend.Expr) (int, bool) {
	v, fault := e.machine.Eval(x, e.state)
	return v, fault == nil
}

func (e *explainer) explain(x *frontend.Expr) {
	switch x.Op {
	case frontend.OpAnd, frontend.OpOr:
		// One operand that settles it says more than all: it is the culprit of a forall.
		for _, operand := range x.Args {
			if v, ok := e.value(operand); ok && (v != 0) == (x.Op == frontend.OpOr) {
				e.explain(operand)
				return
			}
		}
	case frontend.OpCond:
		if v, ok := e.value(x.Args[0]); ok {
			taken := x.Args[1]
			if v == 0 {
				taken = x.Args[2]
			}
			e.explain(x.Args[0])
			e.explain(taken)
			return
		}
	case frontend.OpVar, frontend.OpIndex, frontend.OpField:
		if base, ok := e.place(x); ok {
			e.note(base, x.Type.Size)
		}
		return
	case frontend.OpAt:
		e.note(x.Agent.Cell, 1)
	case frontend.OpDeadlock:
		e.explainDeadlock(x)
	case frontend.OpTestClock:
		e.noteClocks(x)
		e.compareClock(x)
	case frontend.OpCall:
		e.scanCall(x)
	default:
		e.compare(x)
	}
	for _, operand := range x.Args {
		e.explain(operand)
	}
}

func (e *explainer) explainDeadlock(x *frontend.Expr) {
	e.deadlock = "a step is possible"
	if v, _ := e.value(x); v != 0 {
		e.deadlock = "no step is possible"
		for _, agent := range e.model.Agents {
			e.note(agent.Cell, 1)
		}
	}
	if e.model.Timed {
		e.deadlock += " now or later"
		e.noteClocks(x)
	}
}

// noteClocks notes the clocks that the value of x is found from.
func (e *explainer) noteClocks(x *frontend.Expr) {
	_, _ = e.machine.Watch(func(clock, _ int) {
		if !slices.Contains(e.clocks, clock) {
			e.clocks = append(e.clocks, clock)
		}
	}).Eval(x, e.state)
}

// place returns the first cell of x, if x is part of the state, and explains its indices.
func (e *explainer) place(x *frontend.Expr) (int, bool) {
	switch x.Op {
	case frontend.OpVar:
		return x.Var.Base, x.Var.Storage == frontend.State
	case frontend.OpField:
		base, ok := e.place(x.Args[0])
		return base + x.Args[0].Type.Fields[x.Value].Offset, ok
	case frontend.OpIndex:
		array := x.Args[0].Type
		base, ok := e.place(x.Args[0])
		e.explain(x.Args[1])
		i, known := e.value(x.Args[1])
		return base + (i-array.Lo)*array.Elem.Size, ok && known && array.Lo <= i && i <= array.Hi
	}
	e.explain(x)
	return 0, false
}

var relations = map[frontend.Op]string{
	frontend.OpEq: "==", frontend.OpNe: "!=", frontend.OpLt: "<", frontend.OpLe: "<=", frontend.OpGt: ">", frontend.OpGe: ">=",
}

func computed(side *frontend.Expr) bool {
	return !slices.Contains([]frontend.Op{frontend.OpConst, frontend.OpVar, frontend.OpIndex, frontend.OpField}, side.Op)
}

// compare records a comparison whose sides cannot be read off the cells, such as two sums.
func (e *explainer) compare(x *frontend.Expr) {
	symbol, ok := relations[x.Op]
	if !ok || x.Args[0].Type.Kind > frontend.Bool || !slices.ContainsFunc(x.Args, computed) {
		return
	}
	if _, ok := e.value(x); ok {
		left, _ := e.value(x.Args[0])
		right, _ := e.value(x.Args[1])
		e.comparisons = append(e.comparisons, fmt.Sprintf("the test reads %s %s %s", x.Args[0].Type.Enum.Spell(left), symbol, x.Args[1].Type.Enum.Spell(right)))
	}
}

// compareClock is compare for a clock and its bound.
func (e *explainer) compareClock(x *frontend.Expr) {
	if _, ok := e.value(x); ok && computed(x.Args[1]) {
		clock, _ := e.value(x.Args[0])
		bound, _ := e.value(x.Args[1])
		e.comparisons = append(e.comparisons, fmt.Sprintf("the test reads %s %s %d", e.machine.Clocks()[clock].RatString(), relations[x.With], bound))
	}
}

// scanCall notes every variable that a function may read. Which elements it reads is not known
// without running it.
func (e *explainer) scanCall(call *frontend.Expr) {
	if !e.visited[call.Func] {
		e.visited[call.Func] = true
		vars, _ := tree.Reach(tree.Code(call.Func)...)
		for _, v := range vars {
			if v.Storage == frontend.State {
				e.note(v.Base, v.Type.Size)
			}
		}
	}
}

func (e *explainer) note(base, size int) {
	for cell := base; cell < base+size; cell++ {
		if !e.read[cell] {
			e.read[cell] = true
			e.cells = append(e.cells, cell)
		}
	}
}

// facts spells the cells and clocks that were read; an array or struct that was read whole is one fact.
func (e *explainer) facts() []string {
	var facts []string
	if e.deadlock != "" {
		facts = append(facts, e.deadlock)
	}
	told := map[*frontend.Var]bool{}
	for _, i := range e.cells {
		cell := e.model.Cells[i]
		switch v := cell.Var; {
		case told[v]:
		case v == nil || slices.Contains(e.read[v.Base:v.Base+v.Type.Size], false):
			facts = append(facts, fact(cell, e.state[i]))
		default:
			told[v] = true
			facts = append(facts, variableName(cell)+" is "+aggregate(v.Type, e.state[v.Base:], maxElements))
		}
	}
	for _, clock := range e.clocks {
		facts = append(facts, e.model.Clocks[clock].Name+" is "+e.machine.Clocks()[clock].RatString())
	}
	return facts
}
