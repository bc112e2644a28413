package frontend

import (
	"maps"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/hook"
)

func init() { hook.Expression = (*Model).expression }

// reopen returns a resolver that knows the names of a loaded model, and works on a copy of it.
func (m *Model) reopen() *resolver {
	model, names := *m, *m.names
	model.sources, model.Warnings = maps.Clone(m.sources), nil
	names.strings, names.members = maps.Clone(names.strings), maps.Clone(names.members)
	r := newResolver(nil)
	r.model, r.names, r.scope = &model, &names, names.globals
	return r
}

// expression resolves text, with name as its file name. It may be whatever an atom of a property may,
// or an array, a struct or a clock. The model that comes with it is a copy of m that has the source
// lines of text too, and only its warnings.
func (m *Model) expression(name, text string) (e *Expr, with *Model, err error) {
	r := m.reopen()
	r.run(func() {
		r.query, r.observing, r.timing, r.pure = true, true, true, "an expression to print"
		parsed := r.parseExpression(name, text)
		e = r.expr(parsed)
		if t := element(e.Type); t.Kind == Void || t.Kind == Chan || t == stringType {
			panic(failf(at(parsed.Start()), "this is %s, which has no value to print", describe(e.Type)))
		}
	})
	if len(r.errs) > 0 {
		return nil, nil, sorted(r.errs)
	}
	return e, r.model, nil
}

func (r *resolver) parseExpression(name, text string) *syntax.Expr {
	found, err := syntax.Formulas(r.model.sources.add(name, text), false)
	if err != nil {
		panic(failf(at(err.Pos), "%s", err.Message))
	}
	if len(found) == 0 {
		panic(failf(top(name), "the expression is empty"))
	}
	q, err := found[0].Query(r.meaning)
	if err != nil {
		panic(failf(at(err.Pos), "%s", err.Message))
	}
	if q.Formula == nil || q.Formula.Temporal {
		panic(failf(at(found[0].Pos()), "this asks about more than one state; give it to symabs check -f"))
	}
	return q.Formula
}
