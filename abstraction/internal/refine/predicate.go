package refine

// This file is what may be kept of some cells in place of their values: the answer to the one question
// that is asked of them, or the one sum of them that is compared. Either is an ordinary merge.

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/tree"
)

// A test compares a weighted sum of cells with a bound. With OpAdd it is the sum itself.
type test struct {
	cells, weights []int
	op             frontend.Op
	bound          int
}

var (
	opposites = map[frontend.Op]frontend.Op{frontend.OpEq: frontend.OpNe, frontend.OpNe: frontend.OpEq, frontend.OpLe: frontend.OpGt, frontend.OpGt: frontend.OpLe}
	signs     = map[frontend.Op]string{frontend.OpEq: "==", frontend.OpNe: "!=", frontend.OpLe: "<=", frontend.OpGt: ">"}
)

func bare(t *term.Term) *term.Term {
	if t.Op == term.Narrow {
		return t.Args[0]
	}
	return t
}

// testOf returns the test that a term is, if it is one.
func testOf(c *term.Term) (t test, ok bool) {
	switch c.Op {
	case term.Not:
		t, ok = testOf(c.Args[0])
		t.op = opposites[t.op]
		return t, ok
	case term.Cell:
		return test{[]int{c.Value}, []int{1}, frontend.OpNe, 0}, c.Within(0, 1)
	case term.Zero:
		t.op = frontend.OpEq
	case term.AtMost:
		t.op = frontend.OpLe
	default:
		return t, false
	}
	sum := bare(c.Args[0])
	if sum.Op != term.Sum {
		sum = &term.Term{Args: []*term.Term{sum}, Weights: []int{1}}
	}
	for _, a := range sum.Args {
		if a = bare(a); a.Op != term.Cell || slices.Contains(t.cells, a.Value) {
			return t, false
		}
		t.cells = append(t.cells, a.Value)
	}
	t.weights, t.bound = sum.Weights, -sum.Value
	return t, true
}

func (t test) sameSum(u test) bool {
	return slices.Equal(t.cells, u.cells) && slices.Equal(t.weights, u.weights)
}

// sameQuestion reports whether two tests are equal or opposite.
func (t test) sameQuestion(u test) bool {
	return t.sameSum(u) && t.bound == u.bound && (t.op == u.op || t.op == opposites[u.op])
}

// A predicate is a conjunction of tests, or one sum.
type predicate []test

func (p *predicate) isSum() bool { return (*p)[0].op == frontend.OpAdd }

func (p *predicate) cells() (cells []int) {
	for _, t := range *p {
		cells = append(cells, t.cells...)
	}
	return slices.Compact(slices.Sorted(slices.Values(cells)))
}

func (p *predicate) reason() string {
	if p.isSum() {
		return "These matter only through their difference, or sum."
	}
	return "Only the answer to this question matters."
}

func (p *predicate) typeIn(m *frontend.Model) *frontend.Type {
	if !p.isSum() {
		return tree.Bool
	}
	lo, hi := 0, 0
	for i, cell := range (*p)[0].cells {
		c, weight := m.Cells[cell], (*p)[0].weights[i]
		lo, hi = lo+min(weight*c.Lo, weight*c.Hi), hi+max(weight*c.Lo, weight*c.Hi)
	}
	return tree.Range(lo, hi)
}

// pays reports whether it takes fewer bits than its cells, and its sums are far from overflowing.
func (p *predicate) pays(m *frontend.Model) bool {
	const mostBits = 28
	saved := 0
	for _, t := range *p {
		sum := &predicate{{t.cells, t.weights, frontend.OpAdd, 0}}
		if all := sum.typeIn(m); max(all.Hi, -all.Lo, t.bound, -t.bound) >= 1<<mostBits {
			return false
		}
	}
	for _, cell := range p.cells() {
		saved += bits.Len(uint(m.Cells[cell].Hi - m.Cells[cell].Lo))
	}
	own := p.typeIn(m)
	return saved > bits.Len(uint(own.Hi-own.Lo))
}

// on returns the same predicate of other cells.
func (p *predicate) on(other func(cell int) int) *predicate {
	q := slices.Clone(*p)
	for i, t := range q {
		q[i].cells = nil
		for _, cell := range t.cells {
			q[i].cells = append(q[i].cells, other(cell))
		}
	}
	return &q
}

// term returns its value where the cells have some values.
func (p *predicate) term(b *term.Builder, value func(cell int) *term.Term) *term.Term {
	all := b.True
	for _, t := range *p {
		sum := b.False
		for i, cell := range t.cells {
			sum = b.Add(sum, b.Mul(value(cell), b.Const(t.weights[i])))
		}
		switch bound := b.Const(t.bound); t.op {
		case frontend.OpAdd:
			return sum
		case frontend.OpEq:
			all = b.And(all, b.Eq(sum, bound))
		case frontend.OpNe:
			all = b.And(all, b.Not(b.Eq(sum, bound)))
		case frontend.OpLe:
			all = b.And(all, b.Le(sum, bound))
		default:
			all = b.And(all, b.Lt(bound, sum))
		}
	}
	return all
}

func (p *predicate) expr(m *frontend.Model) *frontend.Expr {
	var tests []*frontend.Expr
	for _, t := range *p {
		sum := &frontend.Expr{Op: frontend.OpAdd, Type: tree.Int, Args: []*frontend.Expr{tree.Const(tree.Int, 0)}}
		for i, cell := range t.cells {
			v := m.Cells[cell].Var
			factors := []*frontend.Expr{tree.Scalar(v, cell-v.Base), tree.Const(tree.Int, t.weights[i])}
			sum.Args = append(sum.Args, &frontend.Expr{Op: frontend.OpMul, Type: tree.Int, Args: factors})
		}
		if p.isSum() {
			return sum
		}
		tests = append(tests, tree.Test(t.op, sum, tree.Const(tree.Int, t.bound)))
	}
	return tree.And(tests...)
}

func (p *predicate) text(name func(cell int) string) string {
	var tests []string
	for _, t := range *p {
		var sum string
		for i, cell := range t.cells {
			switch weight := t.weights[i]; weight {
			case 1:
				sum += " + " + name(cell)
			case -1:
				sum += " - " + name(cell)
			default:
				sum += fmt.Sprintf(" + %d * %s", weight, name(cell))
			}
		}
		if sum = strings.TrimSpace(strings.TrimPrefix(sum, " + ")); !p.isSum() {
			sum = fmt.Sprintf("%s %s %d", sum, signs[t.op], t.bound)
		}
		tests = append(tests, sum)
	}
	return strings.Join(tests, " && ")
}

// A merge is a predicate as an item of an abstraction.
type merge struct {
	*frontend.Hide
	predicate *predicate
	kind      *predicate // that of the first of its kin
}

// localName names a cell within its agent. Indices are numbers, since an agent may hide the names of an enumeration.
func localName(m *frontend.Model, cell int) string {
	c := m.Cells[cell]
	if c.Var == nil {
		return c.Name
	}
	var path string
	for e := tree.Scalar(c.Var, cell-c.Var.Base); e.Op != frontend.OpVar; e = e.Args[0] {
		if e.Op == frontend.OpIndex {
			path = fmt.Sprintf("[%d]%s", e.Args[1].Value, path)
		} else {
			path = "." + e.Args[0].Type.Fields[e.Value].Name + path
		}
	}
	return c.Var.Name + path
}

func newMerge(m *frontend.Model, p, kind *predicate) *merge {
	cells := p.cells()
	first := m.Cells[cells[0]]
	into := &frontend.Merge{Name: first.Name, Type: p.typeIn(m), Value: p.expr(m), Text: p.text(func(cell int) string { return localName(m, cell) })}
	return &merge{&frontend.Hide{Pos: first.Var.Pos, Agent: first.Agent, Cells: cells, Into: into}, p, kind}
}

// distinct returns each merge once, by ascending cells.
func distinct(merged map[int]*merge) (all []*merge) {
	for _, cell := range slices.Sorted(maps.Keys(merged)) {
		if merged[cell].Cells[0] == cell {
			all = append(all, merged[cell])
		}
	}
	return all
}

// item returns the text of a merge for an owner. Its indices can be folded if all cells have the same.
func (x *merge) item(m *frontend.Model, owner string, taken []string) phrase {
	first := phraseOf(owner + localName(m, x.Cells[0]))
	path := func(cell int) string {
		if p := phraseOf(owner + localName(m, cell)); slices.Equal(p.spans, first.spans) {
			return p.text
		}
		return owner + localName(m, cell)
	}
	var paths []string
	for _, cell := range x.Cells {
		paths = append(paths, path(cell))
	}
	kind, name := "bool", "test_"
	if t := x.Into.Type; x.predicate.isSum() {
		kind, name = fmt.Sprintf("int[%d,%d]", t.Lo, t.Hi), "balance_"
	}
	name += strings.Join(word.FindAllString(phraseOf(localName(m, x.Cells[0])).text, -1), "_")
	for slices.ContainsFunc(taken, func(other string) bool { return strings.HasPrefix(other, name) }) {
		name += "_"
	}
	value := x.predicate.text(func(cell int) string {
		if _, local, _ := strings.Cut(path(cell), "."); owner != "" {
			return local
		}
		return path(cell)
	})
	return phrase{fmt.Sprintf("merge %s into %s %s = %s;", strings.Join(paths, ", "), kind, name+suffix, value), first.spans}
}
