package export

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/symabs/symabs/frontend"
)

// specifications prints the fairness constraints, the properties, and that no alarm is raised.
func (p *smv) specifications() {
	for _, e := range p.model.Fairness {
		p.line("FAIRNESS %s;", p.temporalAtom(p.holds(e)))
	}
	for _, property := range p.properties {
		kind, text := p.specification(property.Formula)
		p.line("%s NAME %s := %s;", kind, p.names.fresh("property", property.Name), text)
	}
	for _, check := range []struct{ kind, name, meaning string }{
		{fault, "no_fault", "the model has a fault"}, {bound, "bounds_hold", "a range or a loop bound that symabs inferred is too small"},
	} {
		if raised := p.or(p.raising[check.kind]...); raised != p.never {
			p.note("If this is false, " + check.meaning + ", and the other verdicts mean nothing.")
			p.line("INVARSPEC NAME %s := %s;", check.name, p.proposition(p.not(raised)))
		}
	}
}

func (p *smv) specification(f *frontend.Formula) (kind, text string) {
	if atoms := invariantAtoms(f); len(atoms) == 1 && len(p.model.Fairness) == 0 {
		return "INVARSPEC", p.proposition(p.holds(atoms[0]))
	}
	l := newLayout(f)
	if l.ctl {
		return "CTLSPEC", p.formula(f, l)
	}
	return "LTLSPEC", p.formula(f, l)
}

// holds returns whether an expression holds, and notes its alarms.
func (p *smv) holds(e *frontend.Expr) *expr {
	if p.atoms[e] == nil {
		var alarms []rule
		p.atoms[e], alarms = p.atom(e, "")
		p.watch(alarms)
	}
	return p.atoms[e]
}

// temporalAtom is proposition for a temporal formula or a fairness constraint. NuSMV aborts on a
// division in an LTL formula, even behind a definition, so a variable stands for such an atom.
// Its value follows from the others, so it adds no states.
func (p *smv) temporalAtom(t *expr) string {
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
func (p *smv) proposition(t *expr) string {
	p.define(t)
	if len(t.args) > 0 && p.named[t] == "" {
		p.name(t)
	}
	return p.truth(t)
}

func (p *smv) formula(f *frontend.Formula, l layout) string {
	if f.Op == frontend.Atom {
		return p.temporalAtom(p.holds(f.Expr))
	}
	format, args := l.of(f)
	operands := make([]any, len(args))
	for i, arg := range args {
		operands[i] = p.formula(arg, l)
	}
	if mayStop(f) {
		operands = append(operands, p.temporalAtom(p.condition(p.program.CanIdle)))
	}
	return fmt.Sprintf(format, operands...)
}
