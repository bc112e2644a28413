package ground

// This file compiles a postponed call to closures over plain numbers. They know only the common way
// through common code. At a fault, a long loop or a rare operator they give up, and the executor runs it.

import (
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
)

// mostRounds bounds the rounds of all loops and the calls in one run.
const mostRounds = 1 << 16

type givenUp struct{}

// closures holds the memory of the compiled code. No function calls itself, so each variable has one place.
type closures struct {
	state  []int
	vars   map[*frontend.Var]*[]int
	bodies map[*frontend.Func]func() (returned bool)
	result int
	rounds int
}

func (c *closures) of(e *frontend.Expr) func(state []int) (int, bool) {
	if c.vars == nil {
		c.vars, c.bodies = map[*frontend.Var]*[]int{}, map[*frontend.Func]func() bool{}
	}
	run := c.scalar(e)
	return func(state []int) (value int, ok bool) {
		defer func() {
			if cause := recover(); cause != nil && cause != (givenUp{}) {
				panic(cause)
			}
		}()
		c.state, c.rounds = state, 0
		return run(), true
	}
}

func giveUp[T any]() T { panic(givenUp{}) }

func within(n, lo, hi int) int {
	if n < lo || n > hi {
		panic(givenUp{})
	}
	return n
}

func fitted(n int) int { return within(n, math.MinInt32, math.MaxInt32) }

func truth(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func stored(n int, t *frontend.Type) int {
	if t.Kind == frontend.Bool {
		return truth(n != 0)
	}
	return within(n, t.Lo, t.Hi)
}

func (c *closures) round() { c.rounds = within(c.rounds+1, 0, mostRounds) }

func (c *closures) variable(v *frontend.Var) *[]int {
	if c.vars[v] == nil {
		c.vars[v] = new(make([]int, v.Type.Size))
	}
	return c.vars[v]
}

// An address is a scalar in some memory, at an offset that may have a part which is computed.
type address struct {
	memory *[]int
	offset int
	shift  func() int // may be nil
}

func (c *closures) address(e *frontend.Expr) address {
	switch v := e.Var; {
	case e.Op == frontend.OpField:
		a := c.address(e.Args[0])
		a.offset += e.Args[0].Type.Fields[e.Value].Offset
		return a
	case e.Op == frontend.OpIndex:
		a, index, array := c.address(e.Args[0]), c.scalar(e.Args[1]), e.Args[0].Type
		outer, lo, hi, stride := a.shift, array.Lo, array.Hi, array.Elem.Size
		if a.shift = func() int { return (within(index(), lo, hi) - lo) * stride }; outer != nil {
			inner := a.shift
			a.shift = func() int { return outer() + inner() }
		}
		return a
	case e.Op != frontend.OpVar || v.Storage == frontend.Channels || v.Storage == frontend.Clocks:
		return address{memory: &c.state, shift: giveUp[int]}
	case v.Storage == frontend.State:
		return address{memory: &c.state, offset: v.Base}
	case v.Storage == frontend.Constant:
		return address{memory: &v.Values}
	}
	return address{memory: c.variable(e.Var)}
}

// place compiles an expression to the memory that starts with its scalars.
func (c *closures) place(e *frontend.Expr) func() []int {
	a := c.address(e)
	if a.shift == nil {
		return func() []int { return (*a.memory)[a.offset:] }
	}
	return func() []int { return (*a.memory)[a.offset+a.shift():] }
}

func (c *closures) load(e *frontend.Expr) func() int {
	a := c.address(e)
	if a.shift == nil {
		return func() int { return (*a.memory)[a.offset] }
	}
	return func() int { return (*a.memory)[a.offset+a.shift()] }
}

// filler compiles the storing of a value as one of some type.
func (c *closures) filler(e *frontend.Expr, t *frontend.Type) func(into []int) {
	if t.Kind == frontend.Int || t.Kind == frontend.Bool {
		value := c.scalar(e)
		return func(into []int) { into[0] = stored(value(), t) }
	} else if e.Type != t {
		return func([]int) { giveUp[int]() }
	}
	from := c.place(e)
	return func(into []int) { copy(into[:t.Size], from()) }
}

func (c *closures) scalar(e *frontend.Expr) func() int {
	switch e.Op {
	case frontend.OpConst:
		return func() int { return e.Value }
	case frontend.OpAt:
		return func() int { return truth(c.state[e.Agent.Cell] == e.Value) }
	case frontend.OpCall:
		return c.call(e)
	}
	if e.Type.Kind != frontend.Int && e.Type.Kind != frontend.Bool {
		return giveUp[int]
	} else if e.Op == frontend.OpVar || e.Op == frontend.OpIndex || e.Op == frontend.OpField {
		return c.load(e)
	} else if e.Op == frontend.OpAssign || e.Op == frontend.OpPostfix {
		return c.assignment(e)
	}
	var args []func() int
	for _, a := range e.Args {
		args = append(args, c.scalar(a))
	}
	switch apply := arithmetic[e.Op]; {
	case e.Op == frontend.OpNot:
		return func() int { return truth(args[0]() == 0) }
	case e.Op == frontend.OpNeg:
		return func() int { return fitted(-args[0]()) }
	case e.Op == frontend.OpCond:
		return func() int { return args[1+truth(args[0]() == 0)]() }
	case e.Op == frontend.OpAnd:
		return func() int { return truth(!slices.ContainsFunc(args, func(a func() int) bool { return a() == 0 })) }
	case e.Op == frontend.OpOr:
		return func() int { return truth(slices.ContainsFunc(args, func(a func() int) bool { return a() != 0 })) }
	case apply != nil && len(args) == 2:
		left, right := args[0], args[1]
		return func() int { return apply(left(), right()) }
	case apply != nil:
		return func() int {
			n := args[0]()
			for _, a := range args[1:] {
				n = apply(n, a())
			}
			return n
		}
	}
	return giveUp[int]
}

var arithmetic = map[frontend.Op]func(a, b int) int{
	frontend.OpAdd: func(a, b int) int { return fitted(a + b) },
	frontend.OpSub: func(a, b int) int { return fitted(a - b) },
	frontend.OpMul: func(a, b int) int { return fitted(a * b) },
	frontend.OpDiv: func(a, b int) int { return a / within(b, 1, math.MaxInt32) },
	frontend.OpMod: func(a, b int) int { return a % within(b, 1, math.MaxInt32) },
	frontend.OpEq:  func(a, b int) int { return truth(a == b) },
	frontend.OpNe:  func(a, b int) int { return truth(a != b) },
	frontend.OpLt:  func(a, b int) int { return truth(a < b) },
	frontend.OpLe:  func(a, b int) int { return truth(a <= b) },
	frontend.OpGt:  func(a, b int) int { return truth(a > b) },
	frontend.OpGe:  func(a, b int) int { return truth(a >= b) },
}

func (c *closures) assignment(e *frontend.Expr) func() int {
	target, value, apply := c.place(e.Args[0]), c.scalar(e.Args[1]), arithmetic[e.With]
	if apply == nil && e.With != frontend.OpConst {
		return giveUp[int]
	}
	return func() int {
		memory, n := target(), value()
		old := memory[0]
		if apply != nil {
			n = apply(old, n)
		}
		if memory[0] = stored(n, e.Args[0].Type); e.Op == frontend.OpPostfix {
			return old
		}
		return memory[0]
	}
}

func (c *closures) call(e *frontend.Expr) func() int {
	f := e.Func
	if c.bodies[f] == nil {
		c.bodies[f] = c.statement(f, f.Body)
	}
	body, given := c.bodies[f], make([][]int, len(f.Params)) // an argument may call the same function
	var gather []func()
	var params []*[]int
	for i, p := range f.Params {
		if params = append(params, c.variable(p)); p.Storage != frontend.Reference {
			fill := c.filler(e.Args[i], p.Type)
			given[i], gather = make([]int, p.Type.Size), append(gather, func() { fill(given[i]) })
		} else if own := e.Args[i].Type; own == p.Type || own.Size == 1 && own.Kind == p.Type.Kind && own.Elem == nil && own.Fields == nil && own.Lo == p.Type.Lo && own.Hi == p.Type.Hi {
			place := c.place(e.Args[i])
			gather = append(gather, func() { given[i] = place() })
		} else { // what is stored through it must fit another type
			return giveUp[int]
		}
	}
	return func() int {
		c.round()
		for _, argument := range gather {
			argument()
		}
		for i, p := range params {
			*p = given[i]
		}
		if !body() && f.Result.Kind != frontend.Void {
			return giveUp[int]()
		}
		return c.result
	}
}

func (c *closures) statement(f *frontend.Func, s *frontend.Stmt) func() (returned bool) {
	var parts []func() bool
	for _, part := range s.Body {
		parts = append(parts, c.statement(f, part))
	}
	all := inTurn(parts)
	value := func() int { return 0 }
	if s.Expr != nil {
		value = c.scalar(s.Expr)
	}
	switch s.Kind {
	case frontend.StmtBlock:
		return all
	case frontend.StmtExpr:
		return func() bool { value(); return false }
	case frontend.StmtDeclare:
		return c.declaration(s)
	case frontend.StmtIf:
		then, otherwise := parts[0], inTurn(parts[1:])
		return func() bool {
			if value() != 0 {
				return then()
			}
			return otherwise()
		}
	case frontend.StmtWhile:
		return func() (returned bool) {
			for ; !returned && value() != 0; c.round() {
				returned = all()
			}
			return returned
		}
	case frontend.StmtRange:
		counter := c.variable(s.Var)
		return func() (returned bool) {
			for i := s.Var.Type.Lo; !returned && i <= s.Var.Type.Hi; i++ {
				(*counter)[0] = i
				returned = all()
				c.round()
			}
			return returned
		}
	case frontend.StmtReturn:
		return func() bool {
			if n := value(); f.Result.Kind != frontend.Void {
				c.result = stored(n, f.Result)
			}
			return true
		}
	}
	return giveUp[bool]
}

// inTurn runs statements until one returns.
func inTurn(parts []func() bool) func() (returned bool) {
	if len(parts) == 1 {
		return parts[0]
	}
	return func() bool { return slices.ContainsFunc(parts, func(part func() bool) bool { return part() }) }
}

func (c *closures) declaration(s *frontend.Stmt) func() bool {
	t, memory := s.Var.Type, *c.variable(s.Var)
	defaults := make([]int, t.Size)
	for i := range defaults {
		if leaf := t.Leaf(i); leaf.Lo > 0 || leaf.Hi < 0 {
			defaults[i] = leaf.Lo
		}
	}
	fill := func(into []int) { copy(into, defaults) }
	if s.Expr != nil {
		fill = c.filler(s.Expr, t)
	}
	return func() bool { fill(memory); return false }
}
