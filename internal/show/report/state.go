package report

import (
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

// State prints a whole state: the globals on one line, then a line for each agent.
func State(to *console.Stream, m *frontend.Model, state verdict.State) {
	assignments := func(vars []*frontend.Var) string {
		var parts []string
		for _, v := range vars {
			if v.Storage == frontend.State {
				parts = append(parts, v.Name+" = "+aggregate(v.Type, state[v.Base:], v.Type.Size))
			}
		}
		return strings.Join(parts, ", ")
	}
	rows := [][]string{{"agent", "location", "variables"}}
	for _, agent := range m.Agents {
		rows = append(rows, []string{agent.Name, agent.Locations[state[agent.Cell]].Name, assignments(agent.Vars)})
	}
	if globals := assignments(m.Globals); globals != "" {
		rows = append(rows, []string{"(global)", "", globals})
	}
	to.Table("  ", rows)
}

// Value spells what a cell holds: a location, a truth value, a constant of an enumeration or a number.
func Value(cell frontend.Cell, n int) string {
	switch {
	case cell.Var == nil:
		return cell.Agent.Locations[n].Name
	case cell.Bool:
		return strconv.FormatBool(n != 0)
	}
	return cell.Enum.Spell(n)
}

// ValueNames lists what Value gives for 0, 1 and so on. It is nil for a cell that holds plain numbers.
func ValueNames(cell frontend.Cell) (names []string) {
	if cell.Var != nil && !cell.Bool && cell.Enum == nil {
		return nil
	}
	for n := range cell.Hi + 1 {
		names = append(names, Value(cell, n))
	}
	return names
}

// fact gives "P is at idle" or "x is 3".
func fact(cell frontend.Cell, n int) string {
	if cell.Var == nil {
		return cell.Name + " is at " + Value(cell, n)
	}
	return cell.Name + " is " + Value(cell, n)
}

// variableName returns the full name of the variable that a cell is part of.
func variableName(cell frontend.Cell) string {
	if cell.Agent == nil {
		return cell.Var.Name
	}
	return cell.Agent.Name + "." + cell.Var.Name
}

// aggregate spells the first values as an initialiser of type t, with at most most parts a level.
func aggregate(t *frontend.Type, values []int, most int) string {
	var parts []string
	switch t.Kind {
	case frontend.Array:
		for offset := 0; offset < t.Size; offset += t.Elem.Size {
			parts = append(parts, aggregate(t.Elem, values[offset:], most))
		}
	case frontend.Struct:
		for _, field := range t.Fields {
			parts = append(parts, field.Name+": "+aggregate(field.Type, values[field.Offset:], most))
		}
	case frontend.Bool:
		return strconv.FormatBool(values[0] != 0)
	default:
		return t.Enum.Spell(values[0])
	}
	return "{" + strings.Join(capped(parts, most), ", ") + "}"
}
