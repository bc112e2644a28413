package export

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// specifications prints the fairness constraints, the properties, and that there is no fault.
func (p *smv) specifications() error {
	for _, e := range p.Model.Fairness {
		holds, err := p.atom(e)
		if err != nil {
			return err
		}
		p.line("FAIRNESS %s;", p.temporalAtom(holds))
	}
	for _, property := range p.Model.Properties {
		if obstacle(p.Model, property, SMV) != "" {
			continue
		}
		kind, text, err := p.specification(property.Formula)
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

func (p *smv) specification(f *frontend.Formula) (kind, text string, err error) {
	if atoms := invariantAtoms(f); len(atoms) == 1 && len(p.Model.Fairness) == 0 {
		holds, err := p.atom(atoms[0])
		if err != nil {
			return "", "", err
		}
		return "INVARSPEC", p.proposition(holds), nil
	}
	l := newLayout(f)
	if text, err = p.formula(f, l); l.ctl {
		return "CTLSPEC", text, err
	}
	return "LTLSPEC", text, err
}

// atom returns whether an expression holds, and notes its faults.
func (p *smv) atom(e *frontend.Expr) (*term.Term, error) {
	if p.atoms[e] == nil {
		holds, faults, err := p.Atom(e)
		if err != nil {
			return nil, err
		}
		p.atoms[e], p.faults = holds, append(p.faults, p.AnyFault(faults))
	}
	return p.atoms[e], nil
}

// temporalAtom is proposition for a temporal formula or a fairness constraint. NuSMV aborts on a
// division in an LTL formula, even behind a definition, so a variable stands for such an atom.
// Its value follows from the others, so it adds no states.
func (p *smv) temporalAtom(t *term.Term) string {
	text := p.proposition(t)
	if !p.divides(text) {
		return text
	}
	i := slices.Index(p.tied, t)
	if i < 0 {
		i, p.tied = len(p.tied), append(p.tied, t)
		p.line("INVAR atom%d = %s;", i+1, text)
	}
	return fmt.Sprintf("atom%d", i+1)
}

// divides reports whether the text of an expression has a division, or a definition with one.
func (p *smv) divides(text string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Contains(text, "/") || slices.ContainsFunc(words, func(w string) bool { return w == "mod" || p.dividing[w] })
}

// proposition gives t a name, which keeps case expressions and arithmetic out of temporal formulas.
func (p *smv) proposition(t *term.Term) string {
	p.define(t)
	if len(t.Args) > 0 && p.named[t] == "" {
		p.name(t, t)
	}
	return p.truth(t)
}

func (p *smv) formula(f *frontend.Formula, l layout) (string, error) {
	if f.Op == frontend.Atom {
		holds, err := p.atom(f.Expr)
		if err != nil {
			return "", err
		}
		return p.temporalAtom(holds), nil
	}
	format, args := l.of(f)
	operands := make([]any, len(args))
	for i, arg := range args {
		text, err := p.formula(arg, l)
		if err != nil {
			return "", err
		}
		operands[i] = text
	}
	if mayStop(f) {
		operands = append(operands, p.temporalAtom(p.CanIdle))
	}
	return fmt.Sprintf(format, operands...), nil
}
