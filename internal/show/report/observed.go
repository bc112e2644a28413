package report

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// minSpan is the fewest neighbouring elements that are written as a range.
const minSpan = 3

// A view is the cells, ascending, that an agent observes beyond its own location and variables.
type view []int

// names spells a view by the largest parts that it holds whole.
func (v view) names(m *frontend.Model) (names []string) {
	for i, index := range v {
		switch cell := m.Cells[index]; {
		case cell.Var == nil:
			names = append(names, "the location of "+cell.Name)
		case i == 0 || m.Cells[v[i-1]].Var != cell.Var:
			names = append(names, v.parts(variableName(cell), cell.Var.Type, cell.Var.Base)...)
		}
	}
	return names
}

// parts names what a view holds of the value of type t that starts at the cell base.
func (v view) parts(name string, t *frontend.Type, base int) (names []string) {
	if v.holds(base, t.Size) {
		return []string{name}
	}
	for _, field := range t.Fields {
		names = append(names, v.parts(name+"."+field.Name, field.Type, base+field.Offset)...)
	}
	for i := t.Lo; t.Kind == frontend.Array && i <= t.Hi; i++ {
		first, start := i, base+(i-t.Lo)*t.Elem.Size
		if i+minSpan-1 > t.Hi || !v.holds(start, minSpan*t.Elem.Size) {
			names = append(names, v.parts(name+"["+t.Enum.Spell(i)+"]", t.Elem, start)...)
			continue
		}
		for i < t.Hi && v.holds(start, (i+2-first)*t.Elem.Size) {
			i++
		}
		names = append(names, name+"["+span(first, i, t.Enum.Spell)+"]")
	}
	return names
}

func (v view) holds(base, size int) bool {
	i, found := slices.BinarySearch(v, base)
	return found && i+size <= len(v) && v[i+size-1] == base+size-1
}
