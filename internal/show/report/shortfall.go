package report

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
)

// maxWidest is how many variables a Shortfall names.
const maxWidest = 5

// A Shortfall tells of work that a limit has ended: how far it came, what makes it large, and what may help.
type Shortfall struct {
	Phase  string   `json:"phase"`
	States string   `json:"states,omitempty"` // an estimate of those that were found
	Widest []Width  `json:"widest,omitempty"`
	Advice []string `json:"advice"`

	found *big.Int
	bits  int
}

// A Width is the bits that a variable takes, in all instances of its template together.
type Width struct {
	Name string `json:"name"`
	Bits int    `json:"bits"`
}

// NewShortfall takes the phase of the engine, the states found or nil, and the bits of each cell or nil.
func NewShortfall(m *frontend.Model, phase string, found *big.Int, bits []int, advice []string) *Shortfall {
	s := &Shortfall{Phase: phase, Advice: advice, found: found}
	if found != nil {
		s.States = found.String()
	}
	places := map[string]int{}
	for i, n := range bits {
		cell := m.Cells[i]
		if s.bits += n; cell.Var == nil || n == 0 {
			continue
		}
		name := cell.Var.Name
		if cell.Agent != nil {
			name = cell.Agent.Template + "." + name
		}
		if _, ok := places[name]; !ok {
			places[name], s.Widest = len(s.Widest), append(s.Widest, Width{Name: name})
		}
		s.Widest[places[name]].Bits += n
	}
	slices.SortStableFunc(s.Widest, func(a, b Width) int { return b.Bits - a.Bits })
	s.Widest = s.Widest[:min(len(s.Widest), maxWidest)]
	return s
}

var activities = map[string]string{
	"load": "reading the model", "ground": "spelling out the steps", "reduce": "reducing the model", "order": "ordering the variables",
	"relations": "building the relations", "domains": "finding local domains", "search": "searching the states", "count": "counting the states",
	"check": "evaluating a formula", "replay": "replaying an abstract run", "trace": "looking for a trace",
}

// Print writes the remarks that follow the message of the limit.
func (s *Shortfall) Print(to *console.Stream) {
	remark := func(label, text string) {
		to.Line(console.Bold.Of(console.Pad("  "+label, 11)), console.Plain.Of(text))
	}
	reached := "it was " + cmp.Or(activities[s.Phase], "starting")
	if s.found != nil {
		reached += ", and had found about " + several(s.found, "state")
	}
	remark("reached", reached)
	var widths []string
	for _, w := range s.Widest {
		widths = append(widths, fmt.Sprintf("%s (%d)", w.Name, w.Bits))
	}
	if widths != nil {
		remark("widest", prose(widths)+", of "+Several(s.bits, "bit")+" in all")
	}
	for _, advice := range s.Advice {
		remark("try", advice)
	}
}
