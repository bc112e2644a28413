package frontend

import (
	"math"
	"slices"
)

// The constructors here fold what is constant, but never away a fault or a side effect.

func constant(pos Pos, t *Type, value int) *Expr {
	return &Expr{Op: OpConst, Pos: pos, Type: t, Value: value}
}

func boolean(pos Pos, b bool) *Expr { return constant(pos, boolType, bit(b)) }

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// isConstant reports whether e is a constant with the given truth.
func isConstant(e *Expr, truth bool) bool { return e.Op == OpConst && (e.Value != 0) == truth }

// asBool gives e as 0 or 1.
func asBool(e *Expr) *Expr {
	if e.Type.Kind == Bool {
		return e
	}
	return binary(e.Pos, OpNe, e, constant(e.Pos, intType, 0))
}

func not(pos Pos, e *Expr) *Expr {
	if e.Op == OpConst {
		return boolean(pos, e.Value == 0)
	}
	return &Expr{Op: OpNot, Pos: pos, Type: boolType, Args: []*Expr{e}}
}

func negative(pos Pos, e *Expr) *Expr {
	if e.Op == OpConst && e.Value != math.MinInt32 {
		return constant(pos, intType, -e.Value)
	}
	return &Expr{Op: OpNeg, Pos: pos, Type: intType, Args: []*Expr{e}}
}

func binary(pos Pos, op Op, a, b *Expr) *Expr {
	t := intType
	if op >= OpXor {
		t = boolType
	}
	if a.Op == OpConst && b.Op == OpConst {
		if value, fault := arithmetic(op, a.Value, b.Value); fault == "" {
			return constant(pos, t, value)
		}
	}
	return &Expr{Op: op, Pos: pos, Type: t, Args: []*Expr{a, b}}
}

// junction gives the flat OpAnd or OpOr of operands.
func junction(pos Pos, op Op, operands ...*Expr) *Expr {
	decisive := op == OpOr
	args := make([]*Expr, 0, len(operands))
	for _, e := range operands {
		switch {
		case e.Op == op:
			args = append(args, e.Args...)
		case !isConstant(e, !decisive):
			args = append(args, e)
		}
		if len(args) > 0 && isConstant(args[len(args)-1], decisive) {
			break
		}
	}
	switch len(args) {
	case 0:
		return boolean(pos, !decisive)
	case 1:
		return asBool(args[0])
	}
	return &Expr{Op: op, Pos: pos, Type: boolType, Args: args}
}

// sum gives the flat OpAdd of operands, with the same partial sums as they have from the left.
func sum(pos Pos, operands ...*Expr) *Expr {
	args := make([]*Expr, 0, len(operands))
	for _, e := range operands {
		switch {
		case isConstant(e, false):
		case len(args) == 0 && e.Op == OpAdd:
			args = append(args, e.Args...)
		case len(args) == 0 && e.Op == OpConst:
			args = append(args, constant(e.Pos, intType, e.Value))
		case len(args) == 1 && args[0].Op == OpConst && e.Op == OpConst:
			if args[0] = binary(pos, OpAdd, args[0], e); isConstant(args[0], false) {
				args = args[:0]
			}
		default:
			args = append(args, e)
		}
	}
	switch {
	case len(args) == 0:
		return constant(pos, intType, 0)
	case len(args) == 1 && args[0].Op == OpConst:
		return constant(pos, intType, args[0].Value)
	case len(args) == 1:
		return ofEnum(args[0], nil)
	}
	return &Expr{Op: OpAdd, Pos: pos, Type: intType, Args: args}
}

// conditional chooses between two expressions whose types are alike.
func conditional(pos Pos, cond, then, otherwise *Expr) *Expr {
	switch {
	case isConstant(cond, true):
		return then
	case isConstant(cond, false):
		return otherwise
	}
	t := then.Type
	if isScalar(t) && t != otherwise.Type {
		t = intType
	} else if !alike(t, otherwise.Type, swappable) {
		t = otherwise.Type // the one with integers where the other has booleans
	}
	return &Expr{Op: OpCond, Pos: pos, Type: t, Args: []*Expr{cond, then, otherwise}}
}

// selection folds an OpIndex or OpField that gives one scalar of a constant.
func selection(e *Expr) *Expr {
	if v, offset, ok := locate(e); ok && v.Storage == Constant && isScalar(e.Type) {
		return constant(e.Pos, e.Type, v.Values[offset])
	}
	return e
}

// isFixed reports whether e is made of constants alone.
func isFixed(e *Expr) bool {
	if v, _, ok := locate(e); ok {
		return v.Storage == Constant
	}
	return e.Op == OpConst || e.Op == OpList && allFixed(e.Args)
}

func allFixed(list []*Expr) bool {
	return !slices.ContainsFunc(list, func(e *Expr) bool { return !isFixed(e) })
}
