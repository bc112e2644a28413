package frontend

import (
	"maps"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// A resolver turns syntax into a Model. Each instance of a template is resolved on its own from
// the one syntax tree, so that its parameters fold into constants.
type resolver struct {
	context
	*names
	model    *Model
	errs     []*Error
	refusals map[string]Pos // where each is reported
	failures int            // those that follow from others too
	nodes    int            // spent of limits.Nodes
	wasted   int            // the nodes of refused queries

	defines   map[string]int
	constants []string // those that defines may name

	start       []int         // the Init of each cell
	initialised map[*Var]bool // the state variables that have an initialiser
	readAtStart map[*Var]Pos  // those whose initial values were used in a declaration
	steps       int           // spent of limits.ConstantSteps on what must be constant
	foldSteps   int           // and on calls that merely may be

	enums   map[*syntax.Enum]*Type
	widened map[*Type]*Type
	labels  map[*syntax.Pos]string // by the first token of each
	ranked  bool                   // the channel priorities have been declared

	abstractions map[string]Pos

	survey *survey // nil but for an editor
}

// A context says where in the input the resolver is, and what is allowed there.
type context struct {
	scope     *scope
	where     string    // for messages: the template and edge in XML, or the values of heads
	owner     *Agent    // whose variables are being declared
	function  *function // whose body this is
	pure      string    // what this is, if it may change nothing: "a guard"
	starting  bool      // a declaration, in which a variable stands for its initial value
	query     bool      // agents can be named
	observing bool      // a property or a fairness constraint, where deadlock and merged variables can be named too
	timing    bool      // a guard, an invariant or a property, where a clock can be compared
	testing   bool      // the condition of a statement, or a boolean result
	self      *instance // the one that its template's name stands for, in an abstraction or an observation
	heads     heads     // of the item
	mayBeCut  bool      // a constant condition or a quantifier may keep this from being evaluated
	discarded bool      // a constant condition does keep this formula from being evaluated
	copies    int       // how often the quantifiers around this point spell it out

	named       map[*Var]bool // collects the state variables that are mentioned
	premises    *premises
	temporaries *[]*Stmt // collects the declarations that the code of a function or an update needs
}

func newResolver(defines map[string]int) *resolver {
	n := &names{
		globals:   &scope{},
		processes: map[string]*process{},
		families:  map[string]*family{},
		instances: map[string][]*instance{},
		members:   map[*Type][]member{},
		strings:   map[string]int{},
	}
	return &resolver{
		context:     context{scope: n.globals, copies: 1, temporaries: new([]*Stmt)},
		names:       n,
		model:       &Model{sources: sources{}, names: n},
		defines:     defines,
		initialised: map[*Var]bool{},
		readAtStart: map[*Var]Pos{},
		enums:       map[*syntax.Enum]*Type{},
		widened:     map[*Type]*Type{},
		refusals:    map[string]Pos{},
		labels:      map[*syntax.Pos]string{},

		abstractions: map[string]Pos{},
	}
}

// spend accounts for n more nodes of the model.
func (r *resolver) spend(pos Pos, n int) {
	if r.nodes += n; r.nodes > limits.Nodes {
		panic(exhausted(pos, limits.Nodes, "operators, operands and statements, with its templates and quantifiers spelt out"))
	}
}

// resolve builds the model from the first input and the additions after it.
func (r *resolver) resolve(inputs []*input, formulas []string) {
	var system *syntax.System
	for _, item := range inputs[0].Items {
		r.try(func() {
			if item.System == nil {
				r.modelItem(item)
			} else if system == nil {
				system = item.System
			} else {
				panic(failf(at(item.Pos), "a second system line"))
			}
		})
	}
	r.system(system)
	items := slices.Clone(inputs[0].Items)
	for _, in := range inputs[1:] {
		for _, item := range in.Items {
			r.try(func() { r.addedItem(item) })
		}
		items = append(items, in.Items...)
	}
	r.checkDefines(inputs[0].name)
	for _, item := range items {
		if item.Abstraction != nil {
			r.try(func() { r.abstraction(item.Abstraction) })
		}
	}
	for _, item := range items {
		switch {
		case item.Initially != nil:
			r.try(func() { r.initially(item.Initially) })
		case item.Fairness != nil:
			r.try(func() { r.fairness(item.Fairness) })
		}
	}
	r.model.WeaklyFair = inSystemOrder(r.model.WeaklyFair)
	r.observations(items)
	r.properties(inputs, formulas)
	r.model.settleTime()
}

func (r *resolver) modelItem(item *syntax.Item) {
	switch {
	case item.Decl != nil:
		r.declaration(item.Decl)
	case item.Template != nil:
		r.declareTemplate(item.Template)
	case item.Instance != nil:
		r.declareInstance(item.Instance)
	case item.Priorities != nil:
		r.channelPriorities(at(item.Pos), item.Priorities)
	}
}

// addedItem lets another file declare what its properties need, but nothing that changes the model.
func (r *resolver) addedItem(item *syntax.Item) {
	size := func() int { return len(r.model.Cells) + len(r.model.Channels) }
	before := size()
	if item.Decl != nil {
		r.declaration(item.Decl)
	}
	if size() > before || item.Template != nil || item.Instance != nil || item.Priorities != nil {
		panic(failf(at(item.Pos), "a file that adds to a model cannot declare variables, channels or processes"))
	}
}

func (r *resolver) checkDefines(file string) {
	for _, name := range slices.Sorted(maps.Keys(r.defines)) {
		if slices.Contains(r.constants, name) {
			continue
		}
		message := "cannot define " + name + ": the model has no top-level integer constant of that name"
		if len(r.constants) > 0 {
			message += " (it has " + listed(r.constants) + ")" + didYouMean(name, r.constants)
		}
		r.errs = append(r.errs, &Error{Pos: top(file), Message: message})
	}
}

// mapped gives what f makes of each item, in order.
func mapped[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// listed joins as many names as a message can bear.
func listed(names []string) string {
	const most = 30
	if len(names) > most {
		return strings.Join(names[:most], ", ") + ", ..."
	}
	return strings.Join(names, ", ")
}
