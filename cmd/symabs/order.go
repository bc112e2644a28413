package main

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/suggest"
)

// maxOrderErrors is enough to show that a file was made for another model.
const maxOrderErrors = 5

// readOrder reads a variable order: one cell of m a line, top first, where an agent's name stands
// for its location. Blank lines and everything after a # are skipped.
func readOrder(name string, m *frontend.Model) ([]string, error) {
	data, err := readFile(name)
	if err != nil {
		return nil, err
	}
	cells := make([]string, len(m.Cells))
	listedOn := map[string]int{} // 0 for a cell that is not listed yet
	for i, cell := range m.Cells {
		cells[i], listedOn[cell.Name] = cell.Name, 0
	}
	var order []string
	var problems frontend.Errors
	number := 0
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		number++
		text, _, _ := strings.Cut(line, "#")
		written := strings.TrimSpace(text)
		cell := written
		if _, known := listedOn[cell]; !known && len(m.Enums) > 0 { // an index may be a number where the cell has a name
			if found, err := m.Lookup(cell); err == nil && len(found) == 1 {
				cell = cells[found[0]]
			}
		}
		var message string
		switch first, known := listedOn[cell]; {
		case cell == "":
			continue
		case known && first == 0:
			order, listedOn[cell] = append(order, cell), number
			continue
		case known:
			message = fmt.Sprintf("%q is already on line %d", cell, first)
		default:
			message = fmt.Sprintf("no variable or agent %.80q; symabs info --print-order lists them", cell)
			if near, ok := suggest.Nearest(cell, cells); ok {
				message = fmt.Sprintf("no variable or agent %q; did you mean %q?", cell, near)
			}
		}
		pos := frontend.Pos{File: name, Line: number, Column: 1 + utf8.RuneCountInString(line[:strings.Index(line, written)])}
		if problems = append(problems, &frontend.Error{Pos: pos, Message: message, Source: line}); len(problems) == maxOrderErrors {
			break
		}
	}
	if problems != nil {
		return nil, problems
	}
	return order, nil
}
