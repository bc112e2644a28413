package domain

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/limits"
)

// This file lists domains, as the paper's Table 1 does. Each is narrowed on demand, so that a large
// one is never listed whole.

// A Table is the values that some cells can have together at a location of the combined graph.
type Table struct {
	Locations []int // by agent
	Size      *big.Int
	Rows      [][]int // ascending; at most limits.DomainRows
}

// Size returns the number of rows in Upper.
func (l *Local) Size(a *frontend.Agent, location int, cells []int) *big.Int {
	defer l.dd.Release(l.dd.Mark())
	return l.size(l.Upper(a.Index, location, cells), cells)
}

// Rows lists Upper.
func (l *Local) Rows(a *frontend.Agent, location int, cells []int) [][]int {
	defer l.dd.Release(l.dd.Mark())
	return l.rows(l.Upper(a.Index, location, cells), cells)
}

// Tables lists the upper domain of each location of the combined graph that may be reached.
func (l *Local) Tables(cells []int) (tables []Table) {
	var locations []int
	for _, a := range l.program.Model.Agents {
		locations = append(locations, a.Cell)
	}
	all := l.Combined()
	places := l.bits.Project(all, slices.Sorted(slices.Values(locations)))
	if n := l.size(places, locations); n.Cmp(big.NewInt(limits.DomainRows)) > 0 {
		l.machine.Stop(fmt.Errorf("the combined graph has %v locations, past the limit of %d that are listed", n, limits.DomainRows))
	}
	for _, row := range l.rows(places, locations) {
		here := all
		for agent, location := range row {
			here = l.dd.And(here, l.bits.At(agent, location, blast.Before))
		}
		here = l.bits.Project(here, cells)
		tables = append(tables, Table{row, l.size(here, cells), l.rows(here, cells)})
	}
	return tables
}

func (l *Local) size(set bdd.Node, cells []int) *big.Int {
	return l.dd.Count(set, l.bits.Levels(cells, blast.Before))
}

func (l *Local) rows(set bdd.Node, cells []int) (rows [][]int) {
	l.bits.List(set, cells, func(state []int, _ transition.Point) bool {
		row := make([]int, len(cells))
		for i, cell := range cells {
			row[i] = state[cell]
		}
		rows = append(rows, row)
		return len(rows) < limits.DomainRows
	})
	slices.SortFunc(rows, slices.Compare)
	return rows
}
