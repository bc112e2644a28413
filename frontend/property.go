package frontend

// A Property is a named question about a model. Exactly one of Formula, Extremum and Refused is
// set.
type Property struct {
	Name     string
	Pos      Pos
	Text     string   // as written, on one line
	Comment  string   // what the author says of one of Uppaal's queries
	Formula  *Formula // a state formula
	Extremum *Extremum
	Refused  *Error // why the question cannot be asked
	Timed    bool   // it reads a clock

	// Premises are the left sides of the implications and leads-to in Formula. If one never holds,
	// a true verdict may mean nothing. Under a quantifier, one premise covers all its values.
	Premises []*Expr
}

// An Extremum is a sup or inf query.
type Extremum struct {
	Sup   bool
	Where *Expr    // nil for all reachable states
	Of    []*Expr  // each is an integer, or the place of a clock
	Texts []string // each of Of as written
}

// A Connective is the operator of a Formula.
type Connective uint8

// The connectives of CTL*, and then those about a Group of agents. And and Or take two or more operands.
const (
	Atom Connective = iota
	Not
	And
	Or
	Imply
	All    // A
	Exists // E
	Next
	Finally
	Globally
	Until
	Release
	WeakUntil

	// These have one operand. That of the first three is a state formula.
	EachKnows            // EK, and K with a group of one
	DistributedKnowledge // DK
	CommonKnowledge      // CK
	CanEnforce           // <<Group>> before a Next, Finally, Globally, Until, Release or WeakUntil of state formulas
)

// Information tells what the members of a coalition go by.
type Information uint8

// The kinds of information.
const (
	Uniform    Information = iota // what each observes; a strategy wins from the state at hand
	Subjective                    // likewise, but it wins from every state that looks the same to some member
	Perfect                       // the whole state
)

// A Formula is a CTL* formula. An Atom is a largest part with no temporal operator.
//
// Where xor, ==, != or ?: is spelt out, an operand is shared by two formulas. A walk that does not
// remember where it has been takes exponential time on a chain of them.
type Formula struct {
	Op   Connective
	Pos  Pos
	Expr *Expr // of an Atom; it changes nothing
	Args []*Formula

	// Idle marks an All or Exists that comes from A<>, E[] or -->. Its paths may also stay for
	// ever in a state that can idle.
	Idle bool

	Group       []*Agent    // not empty, in the order of Model.Agents; nil for a connective of CTL*
	Information Information // of a CanEnforce
}
