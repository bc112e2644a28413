package unparse

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// declarations prints the constants, the variables and the functions of an agent, or the global ones.
func (p *printer) declarations(owner *frontend.Agent, vars []*frontend.Var) string {
	var b strings.Builder
	for _, v := range p.constants[owner] {
		fmt.Fprintf(&b, "const %s = %s;\n", p.typed(v.Type, p.names[v]), p.values(v.Type, v.Values))
	}
	for _, v := range vars {
		b.WriteString(p.variable(v) + ";\n")
	}
	for _, f := range p.functions[owner] {
		b.WriteString("\n" + p.function(f))
	}
	return b.String()
}

func (p *printer) variable(v *frontend.Var) string {
	text := p.typed(v.Type, p.names[v])
	if v.Storage == frontend.Clocks {
		return text
	}
	if v.Storage == frontend.Channels {
		c := p.model.Channels[v.Base]
		if c.Broadcast {
			text = "broadcast " + text
		}
		if c.Urgent {
			text = "urgent " + text
		}
		return text
	}
	cells := p.model.Cells[v.Base : v.Base+v.Type.Size]
	if !slices.ContainsFunc(cells, func(c frontend.Cell) bool { return !c.Meta }) {
		text = "meta " + text
	}
	if slices.ContainsFunc(cells, func(c frontend.Cell) bool { return c.Free }) {
		return text
	}
	values := make([]int, len(cells))
	for i, c := range cells {
		values[i] = c.Init
	}
	// With no initialiser, a variable that an `initially` names would be free.
	named, _ := tree.Reach(p.model.Initially...)
	if tree.Compound(v.Type) && slices.Min(values) == 0 && slices.Max(values) == 0 && !slices.Contains(named, v) {
		return text
	}
	return text + " = " + p.values(v.Type, values)
}

func (p *printer) values(t *frontend.Type, values []int) string {
	return p.expr(tree.List(t, func(i int) *frontend.Expr { return tree.Const(t.Leaf(i), values[i]) }))
}

// typed prints the declaration of a name, without its semicolon.
func (p *printer) typed(t *frontend.Type, name string) string {
	for ; t.Kind == frontend.Array; t = t.Elem {
		if t.Lo == 0 && t.Enum == nil {
			name += "[" + number(t.Hi+1) + "]"
		} else {
			name += "[" + p.bounded(t) + "]"
		}
	}
	return p.typeName(t) + " " + name
}

// bounded prints the type of the values of a scalar, or of the indices of an array.
func (p *printer) bounded(t *frontend.Type) string {
	if t.Enum != nil {
		return p.enums[t.Enum].Name
	}
	return "int[" + number(t.Lo) + "," + number(t.Hi) + "]"
}

func (p *printer) typeName(t *frontend.Type) string {
	const hole = "\x01" // where the name goes
	switch t.Kind {
	case frontend.Void:
		return "void"
	case frontend.Bool:
		return "bool"
	case frontend.Chan:
		return "chan"
	case frontend.Clock:
		return "clock"
	case frontend.Int:
		if t.Lo == math.MinInt16 && t.Hi == math.MaxInt16 {
			return "int"
		}
		return p.bounded(t)
	}
	wanted, text := "array_t", ""
	if t.Kind == frontend.Array {
		text = p.typed(t, hole)
	} else {
		for _, f := range t.Fields {
			if f.Meta {
				text += "meta "
			}
			text += p.typed(f.Type, p.spell(f.Name)) + "; "
		}
		wanted, text = "record_t", "struct { "+text+"} "+hole
	}
	text = plain(text)
	if p.typedefs[text] == "" {
		p.typedefs[text] = p.reserve(wanted)
		p.prelude = append(p.prelude, "typedef "+strings.Replace(text, hole, p.typedefs[text], 1)+";\n")
	}
	return p.typedefs[text]
}

func (p *printer) channelPriorities() string {
	levels := map[int][]string{p.model.DefaultPriority: {"default"}}
	for _, v := range p.model.Globals {
		for i := 0; v.Storage == frontend.Channels && i < v.Type.Size; i++ {
			if level := p.model.Channels[v.Base+i].Priority; level != p.model.DefaultPriority {
				levels[level] = append(levels[level], p.expr(tree.Scalar(v, i)))
			}
		}
	}
	if len(levels) == 1 {
		return ""
	}
	var groups []string
	for _, level := range slices.Sorted(maps.Keys(levels)) {
		groups = append(groups, strings.Join(levels[level], ", "))
	}
	return "chan priority " + strings.Join(groups, " < ") + ";\n"
}
