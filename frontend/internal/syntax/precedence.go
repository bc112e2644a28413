package syntax

// The levels of binding, from the loosest.
const (
	precNone = iota
	precLeadsTo
	precUntil
	precAssign
	precCond
	precOr
	precAnd
	precBitOr
	precBitXor
	precBitAnd
	precEquality
	precOrder
	precMinMax
	precShift
	precSum
	precProduct
	precPower
	precUnary
)

// infix gives the one spelling and the level of a binary operator, or precNone.
func infix(token string) (string, int) {
	switch token {
	case ":=":
		return "=", precAssign
	case "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=":
		return token, precAssign
	case "?":
		return token, precCond
	case "||", "or":
		return "||", precOr
	case "xor", "imply":
		return token, precOr
	case "&&", "and":
		return "&&", precAnd
	case "|":
		return token, precBitOr
	case "^":
		return token, precBitXor
	case "&":
		return token, precBitAnd
	case "==", "!=":
		return token, precEquality
	case "<", "<=", ">=", ">":
		return token, precOrder
	case "<?", ">?":
		return token, precMinMax
	case "<<", ">>":
		return token, precShift
	case "+", "-":
		return token, precSum
	case "*", "/", "%":
		return token, precProduct
	case "**":
		return token, precPower
	}
	return token, precNone
}

// oldLevel ranks an operator as Uppaal 4.0 did, where the words bound looser than any symbol.
func oldLevel(op string, word bool) int {
	if word {
		switch op {
		case "imply":
			return 0
		case "||":
			return 1
		case "&&":
			return 2
		case "!":
			return 3
		}
	}
	return 4
}

// disputeLeft marks the word at the right edge of left that would have taken in the operator
// after it in Uppaal 4.0. Between "and" and "&&", or "or" and "||", that changes nothing.
func disputeLeft(left *Expr, op string, word bool) {
	for e := left; !e.grouped && (e.Kind == Binary || e.Kind == Prefix); e = e.Args[len(e.Args)-1] {
		if e.Op != op && oldLevel(e.Op, e.word) < oldLevel(op, word) {
			e.Disputed = true
			return
		}
	}
}

// disputeRight marks the word in right that would have taken in the operator before it.
func disputeRight(right *Expr, op string, word bool) {
	for e := right; !e.grouped && (e.Kind == Binary || e.Kind == Cond); e = e.Args[0] {
		if oldLevel(e.Op, e.word) < oldLevel(op, word) {
			e.Disputed = true
			return
		}
	}
}
