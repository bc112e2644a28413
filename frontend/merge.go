package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// merges holds the merged variables and fused locations of one agent, or the global merges, by name.
type merges map[string]*mergedName

// A mergedName may be defined once in each abstraction.
type mergedName struct {
	*Merge
	last      *Abstraction
	ambiguous bool // the definitions differ
	fused     bool // it is the test of a fused location
}

// merge resolves the variable that stands in for some cells of an agent, or for global ones.
func (r *resolver) merge(a *Abstraction, in *instance, cells []int, m *syntax.Merge) *Merge {
	saved := r.context
	r.query, r.pure = true, "a merged variable"
	r.enter(in)
	if len(m.Value.Exprs) > 1 {
		panic(failf(at(m.Value.Exprs[1].Start()), "a merge defines one variable"))
	}
	t := r.baseType(m.Type)
	if !t.isNumber() {
		panic(failf(at(m.Type.Pos), "a merged variable must be a boolean or an integer"))
	}
	name := syntax.Name{Pos: m.Name.Pos, Text: m.Name.Text + r.heads.suffix}
	r.spend(at(name.Pos), len(name.Text)/8)
	out := &Merge{Name: name.Text, Type: t.Type, Value: r.scalar(m.Value.Exprs[0])}
	r.checkEnums(m.Value.Exprs[0], t.Type, out.Value.Type)
	out.Text = r.spellUnderHeads(m.Value.Tokens)
	if t.Kind == Bool {
		out.Value = asBool(out.Value)
	}
	r.mustReadOnly(out.Value, cells)
	r.nameMerge(a, in, name, out)
	r.context = saved
	return out
}

func (r *resolver) mustReadOnly(e *Expr, cells []int) {
	eachRead(e, func(read *Expr, v *Var, offset int) {
		r.spend(read.Pos, read.Type.Size/8)
		for i := range read.Type.Size {
			if _, merged := slices.BinarySearch(cells, v.Base+offset+i); !merged {
				panic(failf(read.Pos, "a merged variable can read only what is merged into it, but this reads %s", r.model.Cells[v.Base+offset+i].Name))
			}
		}
	})
	if test := locationTest(e); test != nil {
		panic(failf(test.Pos, "a merged variable can read only what is merged into it, but this tests a location"))
	}
}

func locationTest(e *Expr) *Expr {
	if e.Op == OpAt {
		return e
	}
	for _, arg := range e.Args {
		if test := locationTest(arg); test != nil {
			return test
		}
	}
	return nil
}

func (r *resolver) nameMerge(a *Abstraction, in *instance, name syntax.Name, m *Merge) {
	r.notedMerge(in, name, m.Type)
	table, taken := &r.merged, r.globals.find(name.Text) != nil || r.processes[name.Text] != nil
	if in != nil {
		table, taken = &in.merged, in.has(name.Text)
	}
	if taken || !table.add(&mergedName{Merge: m, last: a}) {
		panic(failf(at(name.Pos), "the name %q is taken; choose another for the merged variable", name.Text))
	}
}

// add reports whether the name was free for this definition.
func (table *merges) add(m *mergedName) bool {
	switch old := (*table)[m.Name]; {
	case old != nil && (old.last == m.last || old.fused != m.fused):
		return false
	case old != nil:
		old.last = m.last
		old.ambiguous = old.ambiguous || old.Text != m.Text || old.Type.Kind != m.Type.Kind
	case *table == nil:
		*table = merges{m.Name: m}
	default:
		(*table)[m.Name] = m
	}
	return true
}

// mergedValue gives the defining expression of a merged variable, where a property reads one, or nil.
func (r *resolver) mergedValue(table merges, pos Pos, name string) *Expr {
	m := table[name]
	if m == nil || !r.observing {
		return nil
	}
	if m.ambiguous {
		panic(failf(pos, "%q has different definitions in two abstractions; rename one", name))
	}
	r.spend(pos, weight(m.Value))
	if m.fused {
		return m.Value
	}
	return ofEnum(m.Value, m.Type.Enum)
}
