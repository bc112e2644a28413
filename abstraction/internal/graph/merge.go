package graph

// This file declares and sets the merged variables of Algorithm 3.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
)

// maxTried bounds the rows of a local domain on which a merged variable's expression is tried.
const maxTried = 10_000

// A merger is a merged variable. The concrete model does not compute it, so no step may fault on it:
// it is 0 where its expression faults, and its type is wide enough for each value that it takes.
type merger struct {
	into    *frontend.Var
	value   *frontend.Expr
	guarded bool // value is the expression under a test for faults
	unsafe  bool // it may fault all the same
}

// declareMerger gives a merge its variable.
func (r *rewriter) declareMerger(h hiding, start []int) (merger, error) {
	m, t, machine := merger{value: h.Into.Value}, h.Into.Type, explicit.New(r.model)
	admit := func(state []int) (value int, ok bool) {
		value, fault := machine.Eval(m.value, state)
		if fault == nil && (value < t.Lo || value > t.Hi) {
			t = tree.Range(min(t.Lo, value), max(t.Hi, value))
		}
		return value, fault == nil
	}
	if mayFail(t, m.value) {
		cells, state := setOf(h.Cells...).sorted(), make([]int, len(start))
		rows, all := r.mergedRows(h, cells)
		faults := func() bool {
			for _, row := range rows {
				for i, cell := range cells {
					state[cell] = row[i]
				}
				if _, ok := admit(state); !ok {
					return true
				}
			}
			return !all
		}
		if m.unsafe = faults(); m.unsafe {
			if test := faultless(m.value); test != nil {
				m.guarded, m.value = true, &frontend.Expr{
					Op: frontend.OpCond, Type: m.value.Type, Args: []*frontend.Expr{test, m.value, tree.Const(m.value.Type, 0)},
				}
				m.unsafe = faults()
			}
		}
	}
	initial := resting(t)
	if h.Agent == nil || h.covers(start[h.Agent.Cell]) {
		var ok bool
		if initial, ok = admit(start); !ok {
			return m, refuse(h.Pos, "%s has no value at the start", h.Into.Name)
		}
	}
	m.into = r.declare(h.Agent, h.Into.Name, t, initial)
	return m, nil
}

func mayFail(t *frontend.Type, value *frontend.Expr) bool {
	return effectsOf(tree.Assign(tree.Name(&frontend.Var{Type: t, Storage: frontend.Local}), value)).risky
}

// resting is the value of a merged variable outside its scope.
func resting(t *frontend.Type) int {
	if t.Lo > 0 || t.Hi < 0 {
		return t.Lo
	}
	return 0
}

// mergedRows returns values that merged cells can have in their scope, and whether these are all.
func (r *rewriter) mergedRows(h hiding, cells []int) (rows [][]int, all bool) {
	a, all := cmp.Or(h.Agent, r.model.Agents[0]), true
	for l := range a.Locations {
		switch {
		case !h.covers(l):
		case r.Domains.Size(a, l, cells).Cmp(big.NewInt(maxTried)) > 0:
			all = false
		default:
			rows = append(rows, r.Domains.Rows(a, l, cells)...)
		}
	}
	return rows, all
}

// faultless returns the condition under which e has no bad divisor, index, shift count or exponent;
// nil if it never has. It does not look into functions.
func faultless(e *frontend.Expr) *frontend.Expr {
	if !effectsOf(e).risky {
		return nil
	}
	tests := make([]*frontend.Expr, len(e.Args))
	for i, arg := range e.Args {
		tests[i] = faultless(arg)
	}
	second := func(op frontend.Op, n int) *frontend.Expr { return tree.Test(op, e.Args[1], tree.Const(tree.Int, n)) }
	switch e.Op {
	case frontend.OpFault:
		return tree.Const(tree.Bool, 0)
	case frontend.OpDiv, frontend.OpMod:
		tests = append(tests, second(frontend.OpNe, 0))
	case frontend.OpShl, frontend.OpShr, frontend.OpPow:
		tests = append(tests, second(frontend.OpGe, 0))
	case frontend.OpIndex:
		tests = append(tests, second(frontend.OpGe, e.Args[0].Type.Lo), second(frontend.OpLe, e.Args[0].Type.Hi))
	case frontend.OpCond:
		if tests[1] != nil || tests[2] != nil {
			tests = append(tests[:1], tree.Test(frontend.OpCond, e.Args[0], orTrue(tests[1]), orTrue(tests[2])))
		}
	case frontend.OpAnd, frontend.OpOr:
		for i, test := range tests {
			if i > 0 && test != nil { // it counts only if the operands before it do not decide
				tests[i] = tree.Test(frontend.OpOr, decides(e.Op, e.Args[:i]), test)
			}
		}
	}
	return tree.And(tests...)
}

// decides returns the condition that the first operands of an And or an Or settle its value.
func decides(op frontend.Op, first []*frontend.Expr) *frontend.Expr {
	e := first[0]
	if len(first) > 1 {
		e = tree.Test(op, first...)
	}
	if op == frontend.OpAnd {
		return tree.Test(frontend.OpNot, e)
	}
	return e
}

// noteMerges records a merged variable that an edge may fail to set. A verdict that one run shows
// stands in spite of a fault, so the lost step must not open the way to a run that does not exist.
func (p *plan) noteMerges() error {
	for _, h := range slices.Concat(p.hidings[nil], p.hidings[p.agent]) {
		between := h.Agent == nil && p.edge.Channel != nil // no domain holds the globals between a sender and its receiver
		if !p.sets(h) || !h.unsafe && (!between || !mayFail(h.into.Type, h.value)) {
			continue
		}
		p.merge = cmp.Or(p.merge, h.Hide)
		if !p.Must {
			p.extraSteps = true
		} else if p.deadlocks = true; p.outranks(p.agent, p.edge) {
			return refuse(h.Pos, "%s may have no value after the edge at %s, which blocks those of lower priority", h.Into.Name, p.edge.Pos)
		}
	}
	return nil
}

// mergeDoubt explains a difference in states by a merged variable that may have no value.
func (r *rewriter) mergeDoubt() error {
	if r.merge == nil {
		return nil
	}
	return refuse(r.merge.Pos, "%s may have no value in its range; make its expression safe for all values of %s",
		r.merge.Into.Name, r.spell(setOf(r.merge.Cells...)))
}

// masked returns a merged variable's expression within some code, if it may fault there while the
// written model reads 0; or else nil.
func (r *rewriter) masked(code []*frontend.Expr) (found *frontend.Expr) {
	for _, h := range slices.DeleteFunc(r.observable(), func(h hiding) bool { return !h.guarded }) {
		for _, e := range code {
			tree.Walk(e, func(part *frontend.Expr) {
				if tree.Equal(part, h.Into.Value) {
					found = cmp.Or(found, part)
				}
			})
		}
	}
	return found
}

// observable returns the merges that hold everywhere, so that a property can read their variables.
func (r *rewriter) observable() (all []hiding) {
	for _, a := range append([]*frontend.Agent{nil}, r.model.Agents...) {
		for _, h := range r.hidings[a] {
			if h.into != nil && h.Scope == nil {
				all = append(all, h)
			}
		}
	}
	return all
}
