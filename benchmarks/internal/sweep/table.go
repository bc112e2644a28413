package sweep

import (
	"bytes"
	"encoding/csv"
	"path/filepath"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/show/safefile"
)

// A Table is a heading followed by rows.
type Table [][]string

// Markdown gives the table with its columns lined up.
func (t Table) Markdown() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell), 3)
		}
	}
	rule := make([]string, len(widths))
	for i, w := range widths {
		rule[i] = strings.Repeat("-", w)
	}
	var b strings.Builder
	for _, row := range slices.Concat(t[:1], Table{rule}, t[1:]) {
		for i, cell := range row {
			b.WriteString("| " + cell + strings.Repeat(" ", widths[i]-len(cell)+1))
		}
		b.WriteString("|\n")
	}
	return b.String()
}

// Save writes a report as NAME.md and its figures as NAME.csv.
func (s *Sweep) Save(name, markdown string, figures Table) error {
	var b bytes.Buffer
	if err := csv.NewWriter(&b).WriteAll(figures); err != nil {
		return err
	}
	if err := safefile.Write(filepath.Join(s.Out, name+".csv"), b.Bytes(), nil); err != nil {
		return err
	}
	return safefile.Write(filepath.Join(s.Out, name+".md"), []byte(markdown), nil)
}

// Conditions says on which machines and builds the results were measured.
func Conditions(results map[Cell]Result) string {
	var all []string
	for _, r := range results {
		all = append(all, r.Machine+", symabs build "+r.Build)
	}
	if slices.Sort(all); all == nil {
		return ""
	}
	return "Measured on " + strings.Join(slices.Compact(all), "; ") + "."
}
