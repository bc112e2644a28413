package tracefile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/symabs/symabs/internal/show/console"
)

// Fill hands on indented JSON in pieces, with the states put into the traces that Name made.
// Those are given in the order of the text, and may be nil. A long trace has millions of values,
// for which encoding/json would take seconds and gigabytes.
func Fill(text []byte, traces []*Trace, write func([]byte)) {
	for _, t := range traces {
		if t == nil || len(t.unnamed) == 0 {
			continue
		}
		// Within a string the quotes would be escaped.
		const opening = `"states": [`
		at := bytes.Index(text, []byte(opening+"]"))
		indent := string(text[bytes.LastIndexByte(text[:at], '\n'):at])
		write(defuse(text[:at+len(opening)]))
		t.writeStates(indent, write)
		text = text[at+len(opening):]
	}
	write(defuse(text))
}

// writeStates writes what stands between the brackets. The indentation begins with a line break.
func (t *Trace) writeStates(indent string, write func([]byte)) {
	const pieceSize = 64 << 10
	cells := t.model.Cells
	keys, locations := make([]string, len(cells)), make([][]string, len(cells))
	for i, cell := range cells {
		keys[i] = "," + indent + "    " + quote(cell.Name) + ": "
		if cell.Var == nil {
			for _, l := range cell.Agent.Locations {
				locations[i] = append(locations[i], quote(l.Name))
			}
		}
	}
	keys[0] = strings.TrimPrefix(keys[0], ",")
	var piece []byte
	for n, state := range t.unnamed {
		if n > 0 {
			piece = append(piece, ',')
		}
		piece = append(append(piece, indent...), "  {"...)
		for i, value := range state {
			if piece = append(piece, keys[i]...); locations[i] != nil {
				piece = append(piece, locations[i][value]...)
			} else {
				piece = strconv.AppendInt(piece, int64(value), 10)
			}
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
