package limits

const (
	// Unrolling bounds the rounds of a loop whose condition depends on the state. Each round is
	// spelt out in every step that runs it.
	Unrolling = 1 << 15

	// Steps bounds the ground steps: one for each edge, partner and select value. That many take
	// about two gigabytes.
	Steps = 1 << 21

	// Execution bounds the work of running one step's code on symbolic values, to some seconds.
	Execution = 100_000_000

	// Cases bounds the ground steps that one step is split into, by the indices that it uses or,
	// under priorities, by the choices of a broadcast's receivers.
	Cases = 1 << 12

	// Tableau bounds the temporal operators under one path quantifier of a formula that is not
	// CTL. Each may double the work.
	Tableau = 64

	// TraceSteps bounds a trace, of which every state is kept and printed. The verdict stands without.
	TraceSteps = 250_000

	// DomainRows bounds the rows of one local domain that are listed. Its size is always exact.
	DomainRows = 100_000
)

// StrategyWork bounds the search for one coalition's uniform strategies, in steps on diagrams: some
// seconds' worth. The problem is NP-hard, so past that the verdict is inconclusive.
const StrategyWork = 1 << 26

// StrategyRules bounds the rules of a strategy that are listed, and Twins the runs that show why
// something is not common knowledge. Nobody reads more.
const (
	StrategyRules = 200
	Twins         = 64
)
