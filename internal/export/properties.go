package export

import (
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// obstacle says why a target cannot express a property, or returns "".
func obstacle(m *frontend.Model, p *frontend.Property, to Target) string {
	fair, aboutAgents := len(m.Fairness) > 0, tree.GroupOperators(p.Formula)
	switch {
	case p.Refused != nil:
		return p.Refused.Message
	case p.Timed:
		return "it reads a clock, and the target has none"
	case p.Extremum != nil:
		return "the target has no sup or inf"
	case aboutAgents != nil:
		return "the target has no " + strings.Join(aboutAgents, " or ")
	case len(m.WeaklyFair) > 0 && (fair || invariantAtoms(p.Formula) == nil):
		// Any finite run can go on in a weakly fair way, so that alone changes no invariant.
		return "it may depend on fairness weak, which is not exported"
	case to != SMV && invariantAtoms(p.Formula) == nil:
		return "only invariants (AG or A[] of an expression) go to " + string(to)
	case to != SMV && fair:
		return "under fairness it is not a plain invariant"
	case fair && contains(p.Formula, idles):
		return "smv cannot mix fairness with the idling of A<>, E[] and -->"
	case !isCTL(p.Formula) && !isLTL(p.Formula):
		return "it is neither CTL nor LTL"
	case to == SMV && explodes(p.Formula):
		return "smv must repeat the operands of W, xor and the like, and they are nested too deep for that"
	}
	return ""
}

// invariantAtoms returns expressions that hold in all reachable states just if f is true, or nil.
func invariantAtoms(f *frontend.Formula) []*frontend.Expr {
	if f.Op == frontend.All && f.Args[0].Op == frontend.Globally && f.Args[0].Args[0].Op == frontend.Atom {
		return []*frontend.Expr{f.Args[0].Args[0].Expr}
	}
	if f.Op != frontend.And {
		return nil
	}
	var all []*frontend.Expr
	for _, arg := range f.Args {
		atoms := invariantAtoms(arg)
		if atoms == nil {
			return nil
		}
		all = append(all, atoms...)
	}
	return all
}

// contains reports whether f has a part that fits. It looks once at an operand that is shared.
func contains(f *frontend.Formula, fits func(*frontend.Formula) bool) bool {
	return slices.ContainsFunc(tree.Subformulas(f), fits)
}

func idles(f *frontend.Formula) bool { return f.Idle }

func isQuantifier(f *frontend.Formula) bool { return f.Op == frontend.All || f.Op == frontend.Exists }

func isTemporal(f *frontend.Formula) bool { return frontend.Next <= f.Op && f.Op <= frontend.WeakUntil }

// isCTL reports whether the temporal operators are just the operands of the quantifiers.
func isCTL(f *frontend.Formula) bool {
	return !isTemporal(f) && !contains(f, func(f *frontend.Formula) bool {
		return isQuantifier(f) != slices.ContainsFunc(f.Args, isTemporal)
	})
}

func isLTL(f *frontend.Formula) bool {
	if f.Op == frontend.And {
		return !slices.ContainsFunc(f.Args, func(arg *frontend.Formula) bool { return !isLTL(arg) })
	}
	return f.Op == frontend.All && !f.Idle && !contains(f.Args[0], isQuantifier)
}

// An invariant is a property that must hold in every reachable state.
type invariant struct {
	*frontend.Property
	holds *expr
}

// invariants returns the model's invariants, and rules that report their faults. An invariant is
// not also false where it faults.
func (s *system) invariants() (all []invariant, rules []rule) {
	for _, p := range s.properties {
		var parts []*expr
		for _, e := range invariantAtoms(p.Formula) {
			holds, alarms := s.atom(e, p.Name)
			for _, r := range alarms {
				holds = s.or(r.guard, holds)
			}
			parts, rules = append(parts, holds), append(rules, alarms...)
		}
		all = append(all, invariant{p, s.and(parts...)})
	}
	return all, rules
}

// asked returns the properties that a target can express, and the expressions that an export asks about.
func asked(m *frontend.Model, to Target) (properties []*frontend.Property, atoms []*frontend.Expr) {
	if to == SMV {
		atoms = slices.Clone(m.Fairness)
	}
	for _, p := range m.Properties {
		if obstacle(m, p, to) == "" {
			properties, atoms = append(properties, p), append(atoms, tree.Atoms(p)...)
		}
	}
	return properties, atoms
}
