package draw

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
)

// maxRows is how many rows of a domain are listed in a location.
const maxRows = 8

// domain words the domains of a location: cell by cell if the cells are independent, else row by
// row, else by their size.
func (k *marks) domain(at []place, owner *frontend.Agent) (lines []line) {
	for _, d := range k.domains[fmt.Sprint(at)] {
		if len(d.Cells) == 0 {
			continue
		}
		names, columns, product := make([]string, len(d.Cells)), make([][]int, len(d.Cells)), big.NewInt(1)
		for i, c := range d.Cells {
			names[i] = k.name(c, owner)
			for _, row := range d.Values {
				columns[i] = append(columns[i], row[i])
			}
			slices.Sort(columns[i])
			columns[i] = slices.Compact(columns[i])
			product.Mul(product, big.NewInt(int64(len(columns[i]))))
		}
		heading := strings.Join(names, ", ") + ":"
		var rows []string
		switch whole := d.Size.Cmp(big.NewInt(int64(len(d.Values)))) == 0; {
		case len(d.Values) == 0:
			rows = []string{heading + " none"}
		case whole && product.Cmp(d.Size) == 0:
			for i, column := range columns {
				spell := func(v int) string { return report.Value(k.model.Cells[d.Cells[i]], v) }
				rows = append(rows, names[i]+": "+strings.Join(report.Runs(column, 3, spell), ", "))
			}
		case whole && len(d.Values) <= maxRows:
			rows = []string{heading}
			for _, row := range d.Values {
				texts := make([]string, len(row))
				for i, v := range row {
					texts[i] = report.Value(k.model.Cells[d.Cells[i]], v)
				}
				rows = append(rows, "("+strings.Join(texts, ", ")+")")
			}
		default:
			rows = []string{fmt.Sprintf("%s %v values", heading, d.Size)}
		}
		lines = append(lines, wrap(strings.Join(rows, "\n"), plainText)...)
	}
	return lines
}
