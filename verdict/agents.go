package verdict

// A Twin is a finite run whose last state some agents cannot tell from another, even together.
type Twin struct {
	Agents []int // indices into the model's agents
	Trace  *Trace
}

// A Strategy tells the members of a coalition what to choose, in the states that it leads to while the
// goal is open. A member takes the move of its first rule whose guard and conditions hold. Where it has
// only one move there is no rule.
type Strategy struct {
	Rules []Rule // member by member
	More  bool   // there are too many rules, and the rest are left out
}

// A Rule chooses a move if all of some conditions hold.
type Rule struct {
	Move Move
	When []Condition
}

// A Condition says that a cell has a value.
type Condition struct{ Cell, Value int }
