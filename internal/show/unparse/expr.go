package unparse

import (
	"math"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// How tightly the operators bind.
const (
	assignment = iota
	conditional
	disjunction
	conjunction
	bitOr
	bitXor
	bitAnd
	equality
	comparison
	minMax
	shift
	additive
	multiplicative
	power
	prefix
	primary
)

var infix = [...]struct {
	symbol string
	level  int
}{
	frontend.OpOr: {"||", disjunction}, frontend.OpAnd: {"&&", conjunction},
	frontend.OpBitOr: {"|", bitOr}, frontend.OpBitXor: {"^", bitXor}, frontend.OpBitAnd: {"&", bitAnd},
	frontend.OpEq: {"==", equality}, frontend.OpNe: {"!=", equality},
	frontend.OpLt: {"<", comparison}, frontend.OpLe: {"<=", comparison},
	frontend.OpGt: {">", comparison}, frontend.OpGe: {">=", comparison},
	frontend.OpMin: {"<?", minMax}, frontend.OpMax: {">?", minMax},
	frontend.OpShl: {"<<", shift}, frontend.OpShr: {">>", shift},
	frontend.OpAdd: {"+", additive}, frontend.OpSub: {"-", additive},
	frontend.OpMul: {"*", multiplicative}, frontend.OpDiv: {"/", multiplicative}, frontend.OpMod: {"%", multiplicative},
	frontend.OpPow: {"**", power},
}

// expr prints e where any expression may stand; nothing if e is nil.
func (p *printer) expr(e *frontend.Expr) string {
	if e == nil {
		return ""
	}
	return p.operand(e, assignment)
}

// operand prints e, in brackets if it binds looser than level.
func (p *printer) operand(e *frontend.Expr, level int) string {
	text, binds := p.bare(e)
	if binds < level {
		return "(" + text + ")"
	}
	return text
}

func (p *printer) list(exprs []*frontend.Expr) string {
	texts := make([]string, len(exprs))
	for i, e := range exprs {
		texts[i] = p.expr(e)
	}
	return strings.Join(texts, ", ")
}

func (p *printer) bare(e *frontend.Expr) (text string, level int) {
	switch e.Op {
	case frontend.OpConst:
		if e.Type.Kind == frontend.Bool {
			return literal(strconv.FormatBool(e.Value != 0)), primary
		} else if e.Value < 0 {
			return number(e.Value), prefix
		}
		return literal(p.enums[e.Type.Enum].Spell(e.Value)), primary
	case frontend.OpVar:
		return p.qualified(e.Var), primary
	case frontend.OpIndex:
		return p.operand(e.Args[0], primary) + "[" + p.expr(e.Args[1]) + "]", primary
	case frontend.OpField:
		return p.operand(e.Args[0], primary) + "." + p.spell(e.Args[0].Type.Fields[e.Value].Name), primary
	case frontend.OpList:
		return "{" + p.list(e.Args) + "}", primary
	case frontend.OpAt:
		return p.instances[e.Agent.Index] + "." + p.names[p.model.Agents[e.Agent.Index].Locations[e.Value]], primary
	case frontend.OpDeadlock:
		return "deadlock", primary
	case frontend.OpFault:
		return "1 / 0", multiplicative
	case frontend.OpCall:
		return p.qualified(e.Func) + "(" + p.list(e.Args) + ")", primary
	case frontend.OpCond:
		return p.operand(e.Args[0], disjunction) + " ? " + p.operand(e.Args[1], disjunction) + " : " + p.operand(lastBranch(e), conditional), conditional
	case frontend.OpTestClock:
		return p.bare(tree.Test(e.With, e.Args...))
	case frontend.OpAssign, frontend.OpSetClock:
		return p.operand(e.Args[0], primary) + " " + infix[e.With].symbol + "= " + p.expr(e.Args[1]), assignment
	case frontend.OpPostfix:
		return p.operand(e.Args[0], primary) + strings.Repeat(infix[e.With].symbol, 2), prefix
	case frontend.OpNot:
		return "!" + p.operand(e.Args[0], primary), prefix
	case frontend.OpNeg:
		return "-" + p.operand(e.Args[0], primary), prefix
	case frontend.OpXor: // Uppaal 4.0 has no xor
		return "!" + p.operand(e.Args[0], primary) + " != !" + p.operand(e.Args[1], primary), equality
	}
	op := infix[e.Op]
	parts := make([]string, len(e.Args))
	for i, arg := range e.Args {
		parts[i] = p.operand(arg, op.level+min(i, 1))
	}
	return strings.Join(parts, " "+op.symbol+" "), op.level
}

// lastBranch returns the last operand of a conditional. A fault is printed as a number, so where a
// clock or an array is due it becomes the condition of a choice between those.
func lastBranch(e *frontend.Expr) *frontend.Expr {
	then, last := e.Args[1], e.Args[2]
	if last.Op != frontend.OpFault || e.Type.Kind == frontend.Int || e.Type.Kind == frontend.Bool {
		return last
	}
	return tree.Test(frontend.OpCond, last, then, then)
}

// qualified names a *Var or a *Func, with its agent if that is not the one being printed.
func (p *printer) qualified(thing any) string {
	if f, ok := thing.(*frontend.Func); ok && isPredefined(f) {
		return f.Name
	}
	if owner := p.owner[thing]; owner != nil && owner != p.inside {
		return p.instances[owner.Index] + "." + p.names[thing]
	}
	return p.names[thing]
}

func number(n int) string {
	if n == math.MinInt32 { // 2147483648 itself is out of range
		return "(-2147483647 - 1)"
	}
	return literal(strconv.Itoa(n))
}
