package frontend

import (
	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// declaration declares globals, or the variables and functions of an agent.
func (r *resolver) declaration(d *syntax.Decl) {
	if d.Func != nil {
		r.declareFunction(d)
		return
	}
	saved := r.context
	r.pure, r.starting = "an initialiser", true
	r.declarators(d, r.variable)
	r.context = saved
}

// declarators defines each name of d, as a type or as unusable or else as what variable gives.
func (r *resolver) declarators(d *syntax.Decl, variable func(*syntax.Declarator, declared) *symbol) {
	var base declared
	known := r.try(func() { base = r.declarationType(d) })
	for _, v := range d.Vars {
		if r.repeatsEnum(d, v) {
			continue
		}
		r.declare(v.Name, func() *symbol {
			if !known {
				panic(&failure{})
			}
			pos, t := at(v.Name.Pos), r.withDims(base, v.Dims)
			r.spend(pos, 1)
			switch {
			case v.Init != nil && (d.Typedef || holdsChannels(t.Type)):
				panic(failf(pos, "%q cannot have an initialiser", v.Name.Text))
			case d.Typedef:
				return &symbol{typ: &t}
			case t.unusable != "":
				if t.unusable == double && v.Init != nil {
					r.disregard(v.Name.Text, &v.Init.Value)
				}
				return &symbol{unusable: t.unusable}
			case holdsClocks(t.Type) && r.function != nil:
				return &symbol{unusable: localClock}
			case holdsClocks(t.Type):
				return r.newClocks(v, t)
			case t.Kind == Void:
				panic(failf(pos, "the variable %q cannot be void", v.Name.Text))
			case t.constant && v.Init == nil && !holdsChannels(t.Type):
				panic(failf(pos, "the constant %q needs a value", v.Name.Text))
			}
			t.mustNotVary(pos)
			return variable(v, t)
		})
	}
}

func (r *resolver) variable(v *syntax.Declarator, t declared) *symbol {
	if holdsChannels(t.Type) {
		return r.newChannels(v.Name, t)
	}
	if t.constant && t.isNumber() && r.scope == r.globals {
		r.constants = append(r.constants, v.Name.Text)
		if value, ok := r.defines[v.Name.Text]; ok {
			return r.newConstant(v.Name, t.Type, []int{fitted(at(v.Name.Pos), v.Name.Text, t.Type, value)})
		}
	}
	var values []int
	if v.Init != nil {
		values = r.initialValues(nil, v.Name.Text, &v.Init.Value, t.Type)
	}
	if t.constant {
		return r.newConstant(v.Name, t.Type, values)
	}
	return r.newState(v.Name, t, values)
}

func (r *resolver) newConstant(name syntax.Name, t *Type, values []int) *symbol {
	pos := at(name.Pos)
	if isScalar(t) {
		return &symbol{value: constant(pos, t, values[0]), readOnly: true}
	}
	r.spend(pos, len(values)/8)
	return &symbol{value: place(&Var{Name: name.Text, Pos: pos, Type: t, Storage: Constant, Values: values}), readOnly: true}
}

// newState gives a variable its cells. With no values, they start at their defaults.
func (r *resolver) newState(name syntax.Name, t declared, values []int) *symbol {
	v := &Var{Name: name.Text, Pos: at(name.Pos), Type: t.Type, Storage: State, Base: len(r.model.Cells)}
	r.roomForCells(v.Pos, t.Size)
	r.adopt(v, func(name string, leaf *Type, inMetaField bool) {
		cell := Cell{Name: name, Lo: leaf.Lo, Hi: leaf.Hi, Init: defaultValue(leaf), Bool: leaf.Kind == Bool, Enum: leaf.Enum, Agent: r.owner, Var: v}
		cell.Meta = t.meta || inMetaField
		if values != nil {
			cell.Init = values[len(r.model.Cells)-v.Base]
		}
		r.addCell(cell)
	})
	if values != nil {
		r.initialised[v] = true
	}
	return &symbol{value: place(v)}
}

func (r *resolver) roomForCells(pos Pos, n int) {
	if len(r.model.Cells)+n > limits.Cells {
		panic(exhausted(pos, limits.Cells, "scalars in its state"))
	}
}

func (r *resolver) addCell(c Cell) {
	r.model.Cells = append(r.model.Cells, c)
	r.start = append(r.start, c.Init)
}

// adopt gives v to the agent being built, or else to the model, and visits its leaves.
func (r *resolver) adopt(v *Var, visit func(name string, leaf *Type, meta bool)) {
	name := v.Name
	if r.owner != nil {
		name = r.owner.Name + "." + name
		r.owner.Vars = append(r.owner.Vars, v)
	} else {
		r.model.Globals = append(r.model.Globals, v)
	}
	eachLeaf(name, v.Type, false, func(name string, leaf *Type, meta bool) {
		r.spend(v.Pos, 1+len(name)/64)
		visit(name, leaf, meta)
	})
}

func place(v *Var) *Expr { return &Expr{Op: OpVar, Pos: v.Pos, Type: v.Type, Var: v} }
