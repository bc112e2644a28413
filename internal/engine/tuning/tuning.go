// Package tuning names the engine's shortcuts, so that tests can turn each off and see each taken.
//
// A shortcut saves work on the strength of an argument. If the argument has a hole, an answer is
// wrong, and only a run without the shortcut can tell which one is to blame.
package tuning

import "sync/atomic"

// A Shortcut is an optimisation that could change an answer if it were wrong.
type Shortcut uint8

// The shortcuts, in the order of the stages.
const (
	GuessRange       Shortcut = iota // a wide variable gets only the bits that it seems to need
	ShrinkRange                      // a range is cut down to what the steps write
	FollowCopies                     // a copy of a cell, or of itself, adds no value that the cell cannot have
	BoundByPath                      // a value is narrowed by the conditions around it
	FoldCounting                     // `if (c) n++` becomes n + c
	DropKnown                        // that a step does not fault is said without its guard
	SplitOnIndex                     // a step becomes one for each value of an index
	SelectAsInput                    // a wide select is one step with an input
	SkipInvariants                   // a step checks only the invariants that read what it writes
	CountCommitted                   // one counter stands for all committed locations
	GuessLoopBound                   // a loop is unrolled only as far as a search has needed
	SpotEndlessLoop                  // a loop that comes back to the same values is endless
	ExcuseOverrun                    // a loop that is seen to end in a fault is not unrolled further
	DeriveOrder                      // cells are ordered by affinity
	MergeSteps                       // steps that touch the same cells share a relation
	CompareByDigits                  // a long sum is compared without adders
	DeferRelation                    // a large relation is built only from the states that are reached
	DeferCondition                   // a large condition is built only within a set
	EvaluateStates                   // a relation from few states is built one state at a time
	TallyWithinSet                   // a long sum is decided within a set
	StopEarly                        // a search for a goal ends as soon as it shows
	StopAtFault                      // and one that a fault would make an error, as soon as that shows
	WalkAtRandom                     // random walks look for goals and for failed guesses
	SaturateValues                   // a concrete model is saturated on diagrams of values
	ShareGuard                       // a guard that many relations have is asked before any of them
	TryOrders                        // saturation on values is tried in several orders
	ReviseOrder                      // and in those that come of sifting what was found
	ListStates                       // states are listed one by one
	ForkOnValue                      // the list tries a step only on the states that have the values it asks for
	ProveOnOutline                   // goals and faults are ruled out on the program without its bulky data
	LookNearby                       // a formula without A is tried on the states near the start
	PruneAcyclic                     // steps that cannot be undone are left out of the search for cycles
	PeelOperator                     // a CTL operator is a fixpoint, with no tableau
	RecurAsFairness                  // G F p is a constraint on cycles, with no tableau
	SaturateTableau                  // steps on which a tableau stands still are saturated
	SurviveAcyclic                   // where no path goes round, to reach a goal is not to get stuck before it
	PruneOptions                     // an option that loses in a state which every strategy comes to is not tried
	TraceGreedily                    // a costly shortest path gives way to any path
	SliceWrites                      // no value is computed for a cell that is removed
	SkipVisibleItem                  // α is not applied to what an edge leaves visible
	LoosenDomain                     // a step reads no hidden cell that tells nothing about its own
	SkipConcretising                 // a condition on visible cells is decided on abstract states
	WidenDomain                      // a costly local domain takes in more values
	Refine                           // a found abstraction starts coarse, and may lose something
	RemoveDead                       // a found abstraction removes variables where they are dead
	SliceProgram                     // variables without influence get no bits
	ResetDead                        // a variable is reset where a location or a flag shows it to be dead
	DropDetermined                   // a variable that another determines gets no bits
	CountInstances                   // interchangeable agents are counted
	RepeatSteps                      // and many of them take a step at once
	MergeAsked                       // a found abstraction keeps only the answer to the one question about some variables
	SkipDomains                      // a declared abstraction with costly domains is first tried without them
	HandOver                         // one that is costly, and loses nothing, gives way to the reduced program
	RaceConcrete                     // the concrete search runs beside refinement
	RaceReduced                      // and so does that of the reduced program
	PostponeTrace                    // a costly trace waits for the other verdicts
	WriteUncounted                   // a model too costly to count is written without a search
	Extrapolate                      // a zone forgets what the locations at hand will not test
	CloseCycles                      // a timed trace ends once its last cycle can be taken for ever
	PostponeCalls                    // a call in a property is run in each place, not spelt out
	HideClocks                       // a may-model with few clocks races the zones
	BlameFew                         // it gets back only the clocks without which a spurious run is possible
	WholeTime                        // the runs with whole delays race them too
	KeepVigil                        // a run that lasts is looked for as a state, with no search for cycles
	FollowWaves                      // where time ticks, all agents take one edge before any takes the next
	ZonesFirst                       // zones answer for a small model before those start

	// Shortcuts is their number.
	Shortcuts
)

var names = [Shortcuts]string{
	GuessRange: "guess range", ShrinkRange: "shrink range", FollowCopies: "follow copies", BoundByPath: "bound by path", FoldCounting: "fold counting",
	DropKnown: "drop known", SplitOnIndex: "split on index", SelectAsInput: "select as input", SkipInvariants: "skip invariants",
	CountCommitted: "count committed", GuessLoopBound: "guess loop bound", SpotEndlessLoop: "spot endless loop",
	ExcuseOverrun: "excuse overrun", DeriveOrder: "derive order", MergeSteps: "merge steps", CompareByDigits: "compare by digits",
	DeferRelation: "defer relation", DeferCondition: "defer condition", EvaluateStates: "evaluate states",
	TallyWithinSet: "tally within set", StopEarly: "stop early", StopAtFault: "stop at fault", WalkAtRandom: "walk at random",
	SaturateValues: "saturate values", ShareGuard: "share guard", TryOrders: "try orders", ReviseOrder: "revise order",
	ListStates: "list states", ForkOnValue: "fork on value",
	ProveOnOutline: "prove on outline", LookNearby: "look nearby", PruneAcyclic: "prune acyclic", PeelOperator: "peel operator", RecurAsFairness: "recur as fairness",
	SaturateTableau: "saturate tableau", SurviveAcyclic: "survive acyclic", PruneOptions: "prune options",
	TraceGreedily: "trace greedily", SliceWrites: "slice writes",
	SkipVisibleItem: "skip visible item", LoosenDomain: "loosen domain", SkipConcretising: "skip concretising",
	WidenDomain: "widen domain", Refine: "refine", RemoveDead: "remove dead",
	SliceProgram: "slice program", ResetDead: "reset dead", DropDetermined: "drop determined", CountInstances: "count instances",
	RepeatSteps: "repeat steps", MergeAsked: "merge asked", SkipDomains: "skip domains", HandOver: "hand over",
	RaceConcrete: "race concrete", RaceReduced: "race reduced", PostponeTrace: "postpone trace",
	WriteUncounted: "write uncounted", Extrapolate: "extrapolate", CloseCycles: "close cycles", PostponeCalls: "postpone calls",
	HideClocks: "hide clocks", BlameFew: "blame few",
	WholeTime: "whole time", KeepVigil: "keep vigil", FollowWaves: "follow waves", ZonesFirst: "zones first",
}

// String gives the name in words.
func (s Shortcut) String() string { return names[s] }

// Switches hold for one run, and may be shared by its goroutines. A nil *Switches, which is what
// the product has, takes every shortcut and counts none.
type Switches struct {
	Off [Shortcuts]bool
	// Frugal makes every budget and threshold tiny, so that small models go the ways of large ones.
	Frugal bool
	// CollectAlways collects garbage at every safe point, which exposes a node that lacks a pin.
	CollectAlways bool

	taken [Shortcuts]atomic.Int64
}

// On reports whether a shortcut may be taken.
func (t *Switches) On(s Shortcut) bool { return t == nil || !t.Off[s] }

// Take is On for a caller that is about to gain by the shortcut, and counts that.
func (t *Switches) Take(s Shortcut) bool {
	if t != nil && !t.Off[s] {
		t.taken[s].Add(1)
	}
	return t.On(s)
}

// Taken returns how often a shortcut was taken.
func (t *Switches) Taken(s Shortcut) int64 { return t.taken[s].Load() }

// Threshold returns the size from which something is worth doing: the usual one, or the least.
func (t *Switches) Threshold(usual, least int) int {
	if t != nil && t.Frugal {
		return least
	}
	return usual
}

// Budget returns the work, or next to none if the run is frugal.
func (t *Switches) Budget(work int64) int64 {
	if t != nil && t.Frugal {
		return 8
	}
	return work
}
