// Package limits names every bound on what symabs accepts, each with the reason for its value.
// All lie far above real use; past one, the input is refused with a message that names it.
package limits

const (
	// FileBytes bounds one input file. The largest generated models known are under 1 MB.
	FileBytes = 32 << 20

	// Tokens bounds the words, numbers and operators of one text, which are all held at once. A
	// table of plain numbers counts as one, so real models have thousands. It also bounds the
	// tags and entities of an XML file.
	Tokens = 2_000_000

	// Nesting bounds the depth of brackets, operators, statements, types and XML elements,
	// which every stage follows by recursion. People nest tens deep, and generators hundreds.
	Nesting = 1000

	// CallDepth bounds a chain of functions that call one another. Times Nesting, it must fit on
	// the stack.
	CallDepth = 200

	// ArraySize bounds the scalars in one array or struct. Generated constant tables reach 200,000.
	ArraySize = 1 << 22

	// Cells bounds the scalars of the state, and apart from them the channels. Each cell takes at
	// least two levels of a decision diagram.
	Cells = 1 << 20

	// Instances bounds the agents of a system: a hundred times the largest that can be checked.
	Instances = 100_000

	// Selections bounds the product of the select ranges of one edge, which may be enumerated.
	Selections = 1 << 20

	// Expansion bounds the values of a forall, exists or sum times those of the ones around it,
	// since they are spelt out.
	Expansion = 1 << 20

	// Nodes bounds the expressions, statements, locations and edges of a model once templates and
	// quantifiers are spelt out. That many take about 600 MB.
	Nodes = 4 << 20

	// Iterations bounds the rounds of one loop in one go. A loop that needs more does not end.
	Iterations = 1_000_000
	// TooManyIterations is the fault of such a loop.
	TooManyIterations = "this loop does not end within the limit of 1,000,000 rounds"

	// ConstantSteps bounds the work on all initialisers and bounds together, which may call
	// functions with nested loops, to a second or two.
	ConstantSteps = 100_000_000

	// Errors bounds the messages of one run. Later ones mostly follow from the first.
	Errors = 20
)
