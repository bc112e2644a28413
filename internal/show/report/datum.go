package report

import (
	"math/big"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// Datum spells a value of any type in full. The scalars of clocks are their indices in the model.
func Datum(m *frontend.Model, t *frontend.Type, scalars []int, clocks []*big.Rat) string {
	switch {
	case t.Kind == frontend.Clock:
		return clocks[scalars[0]].RatString()
	case t.Kind != frontend.Array || t.Leaf(0).Kind != frontend.Clock:
		return aggregate(t, scalars, t.Size)
	}
	var readings []string
	for _, clock := range scalars {
		readings = append(readings, reading(m, clocks, clock))
	}
	return "{" + strings.Join(readings, ", ") + "}"
}
