package frontend

import (
	"maps"
	"slices"
	"strconv"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// initially frees the variables that a constraint mentions, unless they have an initialiser.
func (r *resolver) initially(e *syntax.Expr) {
	r.query, r.pure, r.named = true, "an initially constraint", map[*Var]bool{}
	constraint := r.scalar(e)
	eachRead(constraint, func(_ *Expr, v *Var, _ int) { r.named[v] = true })
	for _, v := range slices.SortedFunc(maps.Keys(r.named), func(a, b *Var) int { return a.Base - b.Base }) {
		if r.initialised[v] || r.model.Cells[v.Base].Free {
			continue
		}
		if pos, ok := r.readAtStart[v]; ok {
			panic(failf(pos, "this uses the initial value of %q, which the constraint at %s leaves open", v.Name, at(e.Start())))
		}
		for i := range v.Type.Size {
			r.model.Cells[v.Base+i].Free = true
		}
	}
	r.model.Initially = append(r.model.Initially, constraint)
}

func (r *resolver) fairness(f *syntax.Fairness) {
	r.query, r.observing, r.pure = true, true, "a fairness constraint"
	r.under("each", f.Heads, func() {
		if f.Weak != nil {
			r.model.WeaklyFair = append(r.model.WeaklyFair, r.group(f.Weak.Agents)...)
		} else {
			r.model.Fairness = append(r.model.Fairness, r.scalar(f.Constraint))
		}
	})
}

// properties resolves the properties of each file in turn, and then the extra formulas.
func (r *resolver) properties(inputs []*input, formulas []string) {
	seen := map[string]Pos{}
	add := func(name string, pos syntax.Pos, f *syntax.Formula, lenient bool) {
		r.try(func() {
			if first, ok := seen[name]; ok {
				panic(failf(at(pos), "two properties are called %q; the first is at %s", name, first))
			}
			seen[name] = at(pos)
			r.property(&Property{Name: name, Pos: at(pos), Text: f.Text(), Comment: f.Comment}, f, lenient)
		})
	}
	replaced := slices.ContainsFunc(inputs, func(in *input) bool { return in.queries })
	queries := 0
	for _, in := range inputs {
		for _, item := range in.Items {
			if p := item.Property; p != nil {
				add(p.Name, p.Pos, p.Formula, false)
			}
		}
		if in.queries == replaced {
			for _, f := range in.Queries {
				queries++
				add("q"+strconv.Itoa(queries), f.Pos(), f, true)
			}
		}
	}
	for i, text := range formulas {
		name := "f" + strconv.Itoa(i+1)
		switch found, err := syntax.Formulas(r.model.sources.add(name, text), false); {
		case err != nil:
			r.report(at(err.Pos), err.Message)
		case len(found) == 0:
			r.report(top(name), "the formula is empty; write one such as AG (x < 3)")
		default:
			add(name, found[0].Pos(), found[0], false)
		}
	}
}

// property adds p. One that is out of scope is marked as refused, and if lenient so is a wrong one.
func (r *resolver) property(p *Property, f *syntax.Formula, lenient bool) {
	if r.survey != nil {
		f = f.Mended(r.meaning)
	}
	before := r.nodes
	failed := r.attempt(func() {
		r.query, r.observing, r.timing, r.pure, r.premises = true, true, true, "a property", &premises{}
		q, err := f.Query(r.meaning)
		switch {
		case err != nil && err.Refusal:
			panic(refusal(at(err.Pos), err.Message))
		case err != nil:
			panic(&failure{pos: at(err.Pos), message: err.Message})
		case q.Formula != nil:
			p.Formula = stateFormula(r.formula(q.Formula))
			p.Premises = r.premises.all()
		default:
			p.Extremum = r.extremum(q)
		}
		p.Timed = readsClock(p)
	})
	if failed != nil {
		if !lenient && failed.refused == "" {
			panic(failed)
		}
		*p = Property{Name: p.Name, Pos: p.Pos, Text: p.Text, Comment: p.Comment, Refused: r.newError(failed.pos, failed.message)}
		// The others get back what this one spent, though not so often that loading drags on.
		if r.wasted += r.nodes - before; r.wasted < 3*limits.Nodes {
			r.nodes = before
		}
	}
	r.model.Properties = append(r.model.Properties, p)
}

func (r *resolver) meaning(name string) syntax.Meaning {
	switch sym := r.globals.find(name); {
	case sym != nil && sym.function != nil:
		return syntax.Function
	case r.families[name] != nil:
		return syntax.Process
	case sym != nil && sym.typ == nil, r.merged[name] != nil:
		return syntax.Variable
	}
	return syntax.Undeclared
}

func (r *resolver) extremum(q *syntax.Query) *Extremum {
	out := &Extremum{Sup: q.Sup, Texts: q.Texts}
	if q.Where != nil {
		out.Where = r.scalar(q.Where)
	}
	out.Of = mapped(q.Of, func(e *syntax.Expr) *Expr {
		if r.mustNotRelateClocks(e); r.namesClock(e) {
			return r.clock(e)
		}
		return r.measure(e)
	})
	return out
}
