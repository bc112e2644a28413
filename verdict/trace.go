package verdict

import "math/big"

// A State has one value for each of the model's cells.
type State []int

// A Trace is a run of the concrete model from an initial state, unless it is Spurious.
//
// Steps[i] leaves States[i]. A finite run has one step fewer than it has states. A lasso has as
// many, and its last step leads back to States[Loop].
type Trace struct {
	States []State
	Steps  []Step
	Loop   int // -1 for a finite run

	// Spurious marks a run of an abstract model that is not known to be a run of the concrete one.
	// Hidden cells show their initial values in it.
	Spurious bool

	// These are nil without time, and else have an entry for each state. A state is entered with its
	// Clocks, one value for each of the model's, and its Delay passes before its step or the end of the
	// run. After the delay of an Idle step, time passes for ever. The last step of a lasso leads back
	// to the cells of States[Loop], with clock values that may differ but allow the same future.
	Delays []*big.Rat
	Clocks [][]*big.Rat
}

// A Step is one transition.
type Step struct {
	// Moves has the sender first, then the receivers in the order of the system line. With no
	// moves the state repeats: it is a deadlock, or it idles.
	Moves   []Move
	Channel int  // index into the model's channels; -1 for none
	Idle    bool // the state repeats by idling, though a step may be possible
}

// A Move is one agent's part in a step.
type Move struct {
	Agent  int   // index into the model's agents
	Edge   int   // index into the agent's edges
	Select []int // one value for each of the edge's select variables
}
