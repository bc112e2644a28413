package frontend

// An Op is the operator of an Expr.
type Op uint8

// The operators. OpVar, OpIndex and OpField give places, as does an OpCond between two places.
const (
	OpConst    Op = iota // Value
	OpVar                // Var
	OpIndex              // Args[0][Args[1]]; Args[0] may be any array, a call's result too
	OpField              // field number Value of Args[0]
	OpList               // an array or struct made of Args, one for each element or field
	OpAt                 // Agent is in location number Value
	OpDeadlock           // no step is possible; in properties and fairness only
	OpFault              // evaluating it is a fault, as for an agent that does not exist
	OpCall               // Func(Args...)
	OpCond               // Args[0] ? Args[1] : Args[2]
	OpAssign             // Args[0] = Args[1], or Args[0] With= Args[1]; gives the stored value
	OpPostfix            // as OpAssign, but gives the old value: x++ is x += 1

	OpNot
	OpNeg

	// These three take two or more operands. forall, exists, sum and imply are spelt out in them.
	OpAnd
	OpOr
	OpAdd

	OpSub
	OpMul
	OpDiv
	OpMod
	OpPow
	OpShl
	OpShr
	OpMin
	OpMax
	OpBitAnd
	OpBitOr
	OpBitXor
	OpXor // exactly one operand is not zero
	OpEq  // arrays and structs too
	OpNe  // arrays and structs too
	OpLt
	OpLe
	OpGt
	OpGe

	// Only these two, an Extremum and the argument for a Reference take the place of a clock.
	OpTestClock // Args[0] With Args[1], an integer; With is OpLt, OpLe, OpEq, OpGe or OpGt
	OpSetClock  // Args[0] = Args[1], an integer; it has no value, and a negative one is a fault
)

// An Expr is a typed expression.
//
// Operands and arguments are evaluated from left to right, and OpAnd, OpOr and OpCond skip what
// they do not need. An assignment finds its place, evaluates its right side, and only then reads
// the old value. A value that is stored, passed by value or returned becomes 0 or 1 if it goes
// into a Bool, and must lie in the range of an Int. A store through a Reference obeys the type of
// the variable that it names.
//
// These are faults: a value out of range, an index out of bounds, division by zero, a negative
// shift count or exponent, and any result or partial sum that does not fit in 32 signed bits.
type Expr struct {
	Op    Op
	With  Op // the operator of a compound assignment; OpConst for a plain one
	Pos   Pos
	Type  *Type // the range of a computed Int says nothing about its value
	Value int
	Var   *Var
	Func  *Func
	Agent *Agent
	Args  []*Expr
}

// A StmtKind is the form of a Stmt.
type StmtKind uint8

// The forms of statement.
const (
	StmtBlock   StmtKind = iota // Body in order
	StmtExpr                    // Expr
	StmtDeclare                 // Var = Expr; with no Expr each scalar is 0, or else its lower bound
	StmtIf                      // if Expr then Body[0], else Body[1] if there is one
	StmtWhile                   // while Expr, Body in order; a C for loop is spelt out in it
	StmtDoWhile                 // Body in order, while Expr
	StmtRange                   // Body in order, for each value of Var's type, ascending
	StmtReturn                  // Expr may be nil
	StmtAssert                  // a fault unless Expr holds
)

// A Stmt is a statement in a function. To reach the end of a function that has a result is a
// fault, and so is a loop that does not end.
type Stmt struct {
	Kind StmtKind
	Pos  Pos
	Expr *Expr
	Var  *Var
	Body []*Stmt
}
