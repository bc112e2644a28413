package graph

// This file follows effects through calls, branches and loops.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/tree"
)

// maxRounds bounds the rounds of loops that are followed one by one, to see which elements they set.
const maxRounds = 1000

// either follows two branches. Only what both kill is killed.
func (fx *effects) either(one, other func()) {
	before := union(fx.kills)
	one()
	first := fx.kills
	fx.kills = before
	other()
	fx.kills = fx.kills.and(first)
}

func (fx *effects) maybe(branch func()) { fx.either(branch, func() {}) }

func (fx *effects) call(e *frontend.Expr) {
	f := e.Func
	spots, values := make([][]spot, len(f.Params)), make([][]interval, len(f.Params))
	for i, p := range f.Params { // bound afterwards, since an argument may call f too
		if p.Storage == frontend.Reference {
			spots[i] = fx.place(e.Args[i])
		} else {
			values[i] = fx.eval(e.Args[i])
			fx.fit(values[i], p.Type, 0)
		}
	}
	for i, p := range f.Params {
		fx.aliases[p] = spots[i]
		if p.Storage != frontend.Reference && p.Type.Kind == frontend.Int && !tree.Changes(f, p) {
			fx.values[p] = values[i][0]
		}
	}
	fx.risky = fx.risky || f.Result.Kind != frontend.Void && !returns(f.Body)
	outer := fx.exits
	fx.exits = nil
	fx.run(f, f.Body)
	for _, kills := range fx.exits {
		fx.kills = fx.kills.and(kills)
	}
	fx.exits = outer
}

func (fx *effects) run(f *frontend.Func, body ...*frontend.Stmt) {
	for _, s := range body {
		var value []interval
		if s.Expr != nil && s.Kind != frontend.StmtDoWhile {
			value = fx.eval(s.Expr)
		}
		switch s.Kind {
		case frontend.StmtBlock:
			fx.run(f, s.Body...)
		case frontend.StmtDeclare:
			fx.fit(value, s.Var.Type, 0)
		case frontend.StmtIf:
			fx.either(func() { fx.run(f, s.Body[0]) }, func() { fx.run(f, s.Body[1:]...) })
		case frontend.StmtWhile:
			fx.risky = true // it may not end
			fx.maybe(func() { fx.run(f, s.Body...) })
		case frontend.StmtDoWhile:
			fx.risky = true
			fx.run(f, s.Body...)
			fx.eval(s.Expr)
		case frontend.StmtRange:
			fx.loop(f, s)
		case frontend.StmtReturn:
			fx.fit(value, f.Result, 0)
			fx.exits = append(fx.exits, union(fx.kills))
		case frontend.StmtAssert:
			fx.risky = true
		}
	}
}

func (fx *effects) loop(f *frontend.Func, s *frontend.Stmt) {
	t := s.Var.Type
	if fx.rounds += t.Hi - t.Lo + 1; fx.rounds > maxRounds || tree.Changes(f, s.Var) {
		fx.risky = fx.risky || t.Hi-t.Lo >= limits.Iterations
		fx.run(f, s.Body...)
		return
	}
	for value := t.Lo; value <= t.Hi; value++ {
		fx.values[s.Var] = exactly(value)
		fx.run(f, s.Body...)
	}
	delete(fx.values, s.Var)
}

// returns tells whether every way through s ends in a return.
func returns(s *frontend.Stmt) bool {
	switch s.Kind {
	case frontend.StmtBlock:
		return slices.ContainsFunc(s.Body, returns)
	case frontend.StmtIf:
		return len(s.Body) == 2 && returns(s.Body[0]) && returns(s.Body[1])
	}
	return s.Kind == frontend.StmtReturn
}
