package export

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// specifications prints the fairness constraints, the properties, and that there is no fault.
func (p *smv) specifications() error {
	for _, e := range p.Model.Fairness {
		atom, err := p.atom(e)
		if err != nil {
			return err
		}
		p.line("FAIRNESS %s;", atom)
	}
	for _, property := range p.Model.Properties {
		if obstacle(p.Model, property, SMV) != "" {
			continue
		}
		f, kind := property.Formula, "LTLSPEC"
		if atoms := invariantAtoms(f); len(atoms) == 1 && len(p.Model.Fairness) == 0 {
			f, kind = &frontend.Formula{Op: frontend.Atom, Expr: atoms[0]}, "INVARSPEC"
		} else if isCTL(f) {
			kind = "CTLSPEC"
		}
		text, err := p.formula(f, kind == "CTLSPEC")
		if err != nil {
			return err
		}
		p.line("%s NAME %s := %s;", kind, p.names.fresh("property", property.Name), text)
	}
	if fault := p.Or(p.faults...); fault != p.False {
		p.note("If this is false, the model has a fault, and the other verdicts mean nothing.")
		p.line("INVARSPEC NAME no_fault := %s;", p.proposition(p.Not(fault)))
	}
	return nil
}

func (p *smv) atom(e *frontend.Expr) (string, error) {
	holds, faults, err := p.Atom(e)
	if err != nil {
		return "", err
	}
	p.faults = append(p.faults, p.AnyFault(faults))
	return p.proposition(holds), nil
}

// proposition gives t a name, which keeps case expressions and arithmetic out of temporal formulas.
func (p *smv) proposition(t *term.Term) string {
	p.define(t)
	if len(t.Args) > 0 && p.named[t] == "" {
		p.name(t, t)
	}
	return p.truth(t)
}

// Formats of the operators, whose operands are %[1]s and %[2]s. SMV has no weak until, and its
// CTL has no release.
var (
	ltlFormats = map[frontend.Connective]string{
		frontend.Not: "(!%[1]s)", frontend.Imply: "(%[1]s -> %[2]s)", frontend.All: "%[1]s",
		frontend.Next: "(X %[1]s)", frontend.Finally: "(F %[1]s)", frontend.Globally: "(G %[1]s)",
		frontend.Until: "(%[1]s U %[2]s)", frontend.Release: "(%[1]s V %[2]s)",
		frontend.WeakUntil: "((%[1]s U %[2]s) | (G %[1]s))",
	}
	ctlFormats = map[frontend.Connective]map[frontend.Connective]string{
		frontend.All: {
			frontend.Next: "(AX %[1]s)", frontend.Finally: "(AF %[1]s)", frontend.Globally: "(AG %[1]s)",
			frontend.Until: "(A [ %[1]s U %[2]s ])", frontend.Release: "(!(E [ (!%[1]s) U (!%[2]s) ]))",
			frontend.WeakUntil: "(!(E [ (!%[2]s) U ((!%[1]s) & (!%[2]s)) ]))",
		},
		frontend.Exists: {
			frontend.Next: "(EX %[1]s)", frontend.Finally: "(EF %[1]s)", frontend.Globally: "(EG %[1]s)",
			frontend.Until: "(E [ %[1]s U %[2]s ])", frontend.Release: "(!(A [ (!%[1]s) U (!%[2]s) ]))",
			frontend.WeakUntil: "((E [ %[1]s U %[2]s ]) | (EG %[1]s))",
		},
	}
	// With idling, a path may also stop in a state where %[2]s holds.
	idleFormats = map[frontend.Connective]string{
		frontend.All:    "((AF %[1]s) & (!(E [ (!%[1]s) U ((!%[1]s) & %[2]s) ])))",
		frontend.Exists: "((EG %[1]s) | (E [ %[1]s U (%[1]s & %[2]s) ]))",
	}
)

func (p *smv) formula(f *frontend.Formula, ctl bool) (string, error) {
	if f.Op == frontend.Atom {
		return p.atom(f.Expr)
	}
	format, args := ltlFormats[f.Op], f.Args
	if ctl && isQuantifier(f) {
		format, args = ctlFormats[f.Op][f.Args[0].Op], f.Args[0].Args
	}
	operands := make([]any, len(args))
	for i, arg := range args {
		text, err := p.formula(arg, ctl)
		if err != nil {
			return "", err
		}
		operands[i] = text
	}
	switch {
	case f.Op == frontend.And:
		format = "(%s" + strings.Repeat(" & %s", len(args)-1) + ")"
	case f.Op == frontend.Or:
		format = "(%s" + strings.Repeat(" | %s", len(args)-1) + ")"
	case f.Idle && (f.Op == frontend.All && f.Args[0].Op == frontend.Finally || f.Op == frontend.Exists && f.Args[0].Op == frontend.Globally):
		format, operands = idleFormats[f.Op], append(operands, p.proposition(p.CanIdle))
	}
	text := fmt.Sprintf(format, operands...)
	if len(text) > maxOutput {
		return "", &frontend.Error{Pos: f.Pos, Message: "cannot export this formula: it grows too large without weak until and release"}
	}
	return text, nil
}
