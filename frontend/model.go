package frontend

// A Model is a resolved, instantiated network of agent graphs with its properties and
// abstractions. It is plain data: nothing changes it after loading, and no later stage can
// fail on it for a reason of syntax, names or types.
//
// A state of the model is one integer for each of its Cells.
type Model struct {
	Agents   []*Agent  // in the order of the system line
	Globals  []*Var    // the global state variables and channels; clocks too, if the model or a property is Timed
	Cells    []Cell    // every scalar of the state, the agents' locations included
	Channels []Channel // every single channel
	Clocks   []Timer   // every single clock, used or not
	Enums    []*Enum   // every enumeration, those in templates and functions too

	// Timed is set if a guard, an invariant or an update uses a clock.
	Timed bool

	// DefaultPriority is the channel priority of internal steps.
	DefaultPriority int

	Initially    []*Expr  // all hold in an initial state
	Fairness     []*Expr  // each holds infinitely often on a fair path
	WeaklyFair   []*Agent // in the order of Agents; on a fair path none stays able to move and never does
	Properties   []*Property
	Abstractions []*Abstraction

	Warnings []*Error

	sources sources // for SourceLine
	names   *names  // for reopen
}

// A Cell is one scalar of the state.
type Cell struct {
	Name   string // "x", "q.item[2]", "Voter(1).mem_dec"; for a location, the agent's name
	Lo, Hi int    // the declared range; for a location, the indices of Agent.Locations
	Init   int    // the initialiser, else 0, else Lo
	Free   bool   // starts at any value that Model.Initially allows, not at Init
	Bool   bool
	Enum   *Enum  // the names of its values, if it is of an enumeration
	Meta   bool   // left out of counts
	Agent  *Agent // the owner; nil for a global
	Var    *Var   // the variable that it is part of; nil for a location
}

// A Channel is one single channel, which may be an element of an array.
type Channel struct {
	Name      string
	Broadcast bool
	Urgent    bool
	Priority  int // higher goes first
}

// A Timer is one single clock, which may be an element of an array. It is no part of Cells.
type Timer struct {
	Name  string // "x", "c[2]", "P(1).x"
	Agent *Agent // the owner; nil for a global
	Var   *Var
}

// An Agent is one instance of a template.
type Agent struct {
	Name      string // "Authority", "Voter(1)", "P(0,2)", "Lamp(RED)"
	Template  string
	Pos       Pos
	Index     int    // in Model.Agents
	Cell      int    // the cell that holds the index of its location; its Init is the initial one
	Priority  int    // higher goes first
	Vars      []*Var // its state variables and channels; clocks as in Model.Globals
	Locations []*Location
	Edges     []*Edge
	Observes  []int // the cells that it sees, ascending: its location, its variables and what `observe` adds
}

// A Location is a node of an agent graph.
type Location struct {
	Name      string
	Pos       Pos
	Invariant *Expr // nil if there is none
	Urgent    bool
	Committed bool

	InvariantText string // as written
	Point         *Point // where the editor drew it; nil in a text model

	NamePoint, InvariantPoint *Point // the top left corners of these labels; nil where not known
}

// A Point is a place on Uppaal's canvas.
type Point struct{ X, Y int }

// An Edge leads from one location of an agent to another. A path through a branchpoint is one
// edge that runs both updates.
type Edge struct {
	Pos      Pos
	From, To int
	Select   []*Var  // scalars stored as Selected
	Guard    *Expr   // nil if there is none
	Channel  *Expr   // a place of channel type; nil on an internal edge
	Sends    bool    // c! rather than c?
	Updates  []*Expr // run in order

	Text   EdgeText
	Nails  []Point // where the editor bent it, at branchpoints too
	Points EdgePoints
}

// EdgeText holds the labels of an edge as they were written.
type EdgeText struct{ Select, Guard, Sync, Update string }

// EdgePoints holds the top left corners of the labels of an edge; nil where they are not known.
type EdgePoints struct{ Select, Guard, Sync, Update *Point }

// An Abstraction is a named list of things to hide.
type Abstraction struct {
	Name  string
	Pos   Pos
	Hides []*Hide
	Fuses []*Fuse
}

// A Fuse makes one location of several of an agent's. An item that names a template gives one Fuse
// for each of its instances.
type Fuse struct {
	Pos   Pos
	Agent *Agent
	Name  string // without the agent's name
	Parts []int  // two locations of Agent or more, ascending, which are urgent or committed alike
}

// A Hide removes or merges cells of one agent, or global cells. An item that names a template
// gives one Hide for each of its instances, and one under forall heads does so for each value.
type Hide struct {
	Pos    Pos
	Agent  *Agent // nil for globals, which have no scope
	Cells  []int
	Clocks []int  // only of a removal with no scope
	Scope  []int  // locations of Agent, ascending; nil means everywhere
	Into   *Merge // nil for a removal
}

// A Merge is the variable that stands in for the cells of a Hide.
type Merge struct {
	Name  string // without the agent's name; with the values of its forall heads, as in x_1_m2
	Type  *Type  // a scalar
	Value *Expr  // reads only the merged cells; 0 or 1 if Type is Bool
	Text  string // Value as written, with the values of its forall heads in place of their names
}
