package tracefile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/symabs/symabs/internal/show/console"
)

// Fill hands on indented JSON in pieces, with the states and clocks put into the traces that Name
// made. Those are given in the order of the text, and may be nil. A long trace has millions of
// values, for which encoding/json would take seconds and gigabytes.
func Fill(text []byte, traces []*Trace, write func([]byte)) {
	fill := func(field string, rows table) {
		// Within a string the quotes would be escaped.
		opening := `"` + field + `": [`
		at := bytes.Index(text, []byte(opening+"]"))
		indent := string(text[bytes.LastIndexByte(text[:at], '\n'):at])
		write(defuse(text[:at+len(opening)]))
		rows.write(indent, write)
		text = text[at+len(opening):]
	}
	for _, t := range traces {
		if t != nil && len(t.unnamed) > 0 {
			fill("states", t.stateTable())
		}
		if t != nil && len(t.unnamedClocks) > 0 {
			fill("clocks", t.clockTable())
		}
	}
	write(defuse(text))
}

// A table is a list of JSON objects that have the same keys.
type table struct {
	keys        []string
	rows        int
	appendValue func(to []byte, row, key int) []byte
}

func (t *Trace) stateTable() table {
	cells := t.model.Cells
	keys, locations := make([]string, len(cells)), make([][]string, len(cells))
	for i, cell := range cells {
		keys[i] = cell.Name
		if cell.Var == nil {
			for _, l := range cell.Agent.Locations {
				locations[i] = append(locations[i], quote(l.Name))
			}
		}
	}
	return table{keys, len(t.unnamed), func(to []byte, state, cell int) []byte {
		value := t.unnamed[state][cell]
		if locations[cell] != nil {
			return append(to, locations[cell][value]...)
		}
		if enum := cells[cell].Enum; enum != nil { // an identifier needs no escapes
			return append(append(append(to, '"'), enum.Spell(value)...), '"')
		}
		return strconv.AppendInt(to, int64(value), 10)
	}}
}

func (t *Trace) clockTable() table {
	var keys []string
	for _, clock := range t.model.Clocks {
		keys = append(keys, clock.Name)
	}
	return table{keys, len(t.unnamedClocks), func(to []byte, state, clock int) []byte {
		return strconv.AppendQuote(to, t.unnamedClocks[state][clock].RatString())
	}}
}

// write writes what stands between the brackets. The indentation begins with a line break.
func (t table) write(indent string, write func([]byte)) {
	const pieceSize = 64 << 10
	leads, comma := make([]string, len(t.keys)), ""
	for i, key := range t.keys {
		leads[i], comma = comma+indent+"    "+quote(key)+": ", ","
	}
	var piece []byte
	for row := range t.rows {
		if row > 0 {
			piece = append(piece, ',')
		}
		piece = append(append(piece, indent...), "  {"...)
		for key, lead := range leads {
			piece = t.appendValue(append(piece, lead...), row, key)
		}
		if piece = append(append(piece, indent...), "  }"...); len(piece) >= pieceSize {
			write(piece)
			piece = piece[:0]
		}
	}
	write(append(piece, indent...))
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always has an encoding
	return string(defuse(quoted))
}

// defuse escapes DEL and the C1 and bidirectional controls, which JSON lets stand in a string.
func defuse(text []byte) []byte {
	safe := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r >= 0x7f && console.Unsafe(r) {
			safe = fmt.Appendf(safe, `\u%04x`, r)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	return safe
}
