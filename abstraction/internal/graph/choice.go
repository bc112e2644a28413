package graph

// This file is the loop of Algorithms 2 and 3 over the values of a local domain, as selects of one edge.

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/tree"
)

const (
	maxRows = 100_000 // of one table
	maxRuns = 3       // of consecutive values that a guard lists; more go into a table
)

// A choice gives values to hidden cells, for one edge.
type choice struct {
	selects []*frontend.Var
	guard   *frontend.Expr // holds of the selected values that the state stands for
	values  values
}

// A view is the upper domain of one location.
type view struct {
	*rewriter
	agent    *frontend.Agent
	location int
}

func (v view) size(cells cellSet) *big.Int {
	return v.Domains.Size(v.agent, v.location, cells.sorted())
}

// open tells whether some cells have more than one value.
func (v view) open(cells cellSet) bool { return len(cells) > 0 && v.size(cells).Cmp(big.NewInt(1)) > 0 }

func (v view) empty(cells cellSet) bool { return len(cells) > 0 && v.size(cells).Sign() == 0 }

// independent tells whether a part of some cells takes its values whatever the others hold.
func (v view) independent(part, all cellSet) bool {
	rest := all.without(part)
	return len(rest) == 0 || new(big.Int).Mul(v.size(part), v.size(rest)).Cmp(v.size(all)) == 0
}

// bearing returns the wanted cells with those through which the abstract state may tell something
// about them: merged cells, and named cells that are visible here.
func (v view) bearing(wanted cellSet) cellSet {
	wanted = v.withMerged(v.agent, v.location, wanted)
	if !v.open(wanted) {
		return wanted
	}
	var clues []cellSet
	for _, h := range v.inScope(v.agent, v.location) {
		if cells := setOf(h.Cells...); h.into != nil && !cells.meets(wanted) {
			clues = append(clues, cells)
		}
	}
	own := v.named.where(func(c int) bool { return v.model.Cells[c].Agent == v.agent })
	for _, c := range own.without(v.hiddenAt(v.agent, v.location)).sorted() {
		clues = append(clues, setOf(c))
	}
	all := union(wanted, union(clues...))
	if v.independent(wanted, all) {
		return wanted
	}
	for _, clue := range clues {
		if v.independent(clue, all) {
			all = all.without(clue)
		}
	}
	return all
}

// choose lets an edge pick any values for the wanted cells that its source state stands for.
func (v view) choose(e *frontend.Edge, wanted cellSet) (*choice, error) {
	c := &choice{values: values{}}
	cells := v.bearing(wanted)
	var groups []cellSet
	joint := union(cells)
	for _, cell := range cells.sorted() {
		if one := setOf(cell); v.independent(one, joint) {
			groups, joint = append(groups, one), joint.without(one)
		}
	}
	if len(joint) > 0 {
		groups = append(groups, joint)
	}
	for _, group := range groups {
		if size := v.size(group); size.Cmp(big.NewInt(maxRows)) > 0 {
			return nil, refuse(e.Pos, "this edge would choose among %v values of %s, and a table holds %d", size, v.spell(group), maxRows)
		}
		v.chooseGroup(c, group.sorted())
	}
	for _, h := range v.inScope(v.agent, v.location) {
		if merged := setOf(h.Cells...); h.into != nil && merged.meets(cells) && v.open(merged) {
			value := v.pure(h.value, c.values, h.into.Name+"_of")
			c.guard = tree.And(c.guard, tree.Test(frontend.OpEq, tree.Name(h.into), value))
		}
	}
	if combinations(slices.Concat(e.Select, c.selects)) > limits.Selections {
		return nil, refuse(e.Pos, "this edge would have more than %d ways to choose %s", limits.Selections, v.spell(cells))
	}
	return c, nil
}

// combinations counts the values of select variables, up to just past the limit.
func combinations(selects []*frontend.Var) int {
	n := 1
	for _, s := range selects {
		n = min(n*(s.Type.Hi-s.Type.Lo+1), limits.Selections+1)
	}
	return n
}

// chooseGroup adds cells whose values depend on no others.
func (v view) chooseGroup(c *choice, cells []int) {
	rows := v.Domains.Rows(v.agent, v.location, cells)
	pick := func(name string, lo, hi int) *frontend.Expr {
		s := &frontend.Var{Name: name, Type: tree.Range(lo, hi), Storage: frontend.Selected}
		c.selects = append(c.selects, s)
		return tree.Name(s)
	}
	hidden, first, last := v.hiddenAt(v.agent, v.location), rows[0][0], rows[len(rows)-1][0]
	if runs := runsOf(rows); len(cells) == 1 && len(runs) <= maxRuns && last-first < 4*len(rows) {
		switch cell := cells[0]; {
		case !hidden[cell]:
		case len(rows) == 1:
			c.values[cell] = v.constant(cell, first)
		default:
			c.values[cell] = pick("some_"+v.model.Cells[cell].Var.Name, first, last)
			c.guard = tree.And(c.guard, inRuns(c.values[cell], runs))
		}
		return
	}
	row := tree.Index(tree.Name(v.table(rows)), pick("row", 0, len(rows)-1))
	for i, cell := range cells {
		if entry := tree.Index(row, tree.Const(tree.Int, i)); hidden[cell] {
			c.values[cell] = entry
		} else {
			c.guard = tree.And(c.guard, tree.Test(frontend.OpEq, v.place(cell), entry))
		}
	}
}

// runsOf splits the first column of ascending rows into runs of consecutive values.
func runsOf(rows [][]int) (runs [][2]int) {
	for i, row := range rows {
		if i > 0 && row[0] == rows[i-1][0]+1 {
			runs[len(runs)-1][1]++
		} else {
			runs = append(runs, [2]int{row[0], row[0]})
		}
	}
	return runs
}

// inRuns tests that a value is in none of the gaps between runs.
func inRuns(value *frontend.Expr, runs [][2]int) (test *frontend.Expr) {
	compare := func(op frontend.Op, n int) *frontend.Expr { return tree.Test(op, value, tree.Const(tree.Int, n)) }
	for i := 1; i < len(runs); i++ {
		if below, above := runs[i-1][1], runs[i][0]; above == below+2 {
			test = tree.And(test, compare(frontend.OpNe, below+1))
		} else {
			test = tree.And(test, tree.Test(frontend.OpOr, compare(frontend.OpLe, below), compare(frontend.OpGe, above)))
		}
	}
	return test
}

func (r *rewriter) table(rows [][]int) *frontend.Var {
	flat := slices.Concat(rows...)
	entry := tree.Range(slices.Min(flat), slices.Max(flat))
	return r.constantArray("domain", tree.Array(len(rows), tree.Array(len(rows[0]), entry)), flat)
}

func (r *rewriter) constantArray(name string, t *frontend.Type, scalars []int) *frontend.Var {
	key := fmt.Sprint(name, t.Lo, t.Hi, scalars)
	if r.tables[key] == nil {
		r.tables[key] = &frontend.Var{Name: name, Type: t, Storage: frontend.Constant, Values: scalars}
	}
	return r.tables[key]
}
