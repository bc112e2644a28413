package machine

import (
	"errors"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// ErrUntoldFault ends the work on a program that has reached a fault, and cannot tell whose it is.
var ErrUntoldFault = errors.New("one of the agents that are counted has a fault")

// FaultTerms returns the conditions under which steps fault.
func (m *Machine) FaultTerms() []*term.Term { return m.faults.terms }

// Faults returns the concrete states of a set in which a step faults.
func (m *Machine) Faults(set bdd.Node) bdd.Node { return m.anyOf(m.faults, set) }

// FaultAt describes the fault of a step in one of the states that Faults returns.
func (m *Machine) FaultAt(p transition.Point) *verdict.Fault {
	if origin := m.Program.Origin; origin != nil && origin.Uncounted != nil {
		m.Stop(ErrUntoldFault)
	}
	h, eval := m.culprit(func(h *ground.Hazards) *term.Term { return h.Fault }, p)
	return h.Describe(eval)
}

// A Site is a place in the model's code at which steps can fault.
type Site struct {
	union
	hazards []*ground.Hazards // by term
}

// Sites returns the sites, in the order of the steps.
func (m *Machine) Sites() []*Site {
	if m.sites != nil {
		return m.sites
	}
	byPos := map[frontend.Pos]*Site{}
	for _, h := range m.hazards {
		for _, at := range h.Sites(m.Program.Terms) {
			if byPos[at.Pos] == nil {
				byPos[at.Pos] = &Site{}
				m.sites = append(m.sites, byPos[at.Pos])
			}
			s := byPos[at.Pos]
			s.terms, s.hazards = append(s.terms, at.When), append(s.hazards, h)
		}
	}
	return m.sites
}

// Terms returns the conditions under which a step faults at the site.
func (s *Site) Terms() []*term.Term { return s.terms }

// FaultsIn is Faults for one site.
func (m *Machine) FaultsIn(s *Site, set bdd.Node) bdd.Node { return m.anyOf(&s.union, set) }

// FaultIn is FaultAt for one site.
func (m *Machine) FaultIn(s *Site, p transition.Point) *verdict.Fault {
	state := m.Bits.Decode(p)
	i := slices.IndexFunc(s.terms, func(c *term.Term) bool { return m.solve(blast.Case{When: c}, state, nil) != nil })
	return s.hazards[i].Describe(m.Showing(s.terms[i], p))
}
