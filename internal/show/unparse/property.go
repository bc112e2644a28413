package unparse

import (
	"strings"

	"github.com/symabs/symabs/frontend"
)

var connectives = [...]string{
	frontend.Not: "!", frontend.And: " && ", frontend.Or: " || ", frontend.Imply: " imply ",
	frontend.All: "A ", frontend.Exists: "E ", frontend.Next: "X ", frontend.Finally: "F ", frontend.Globally: "G ",
	frontend.Until: " U ", frontend.Release: " R ", frontend.WeakUntil: " W ",
	frontend.EachKnows: "EK", frontend.DistributedKnowledge: "DK", frontend.CommonKnowledge: "CK",
}

// IsQuery tells whether Uppaal can ask a property.
func IsQuery(property *frontend.Property) bool {
	symbol, _ := queryForm(property.Formula)
	return symbol != "" || property.Extremum != nil
}

// queryForm returns the operator and the atoms of a formula that is one of Uppaal's queries.
func queryForm(f *frontend.Formula) (symbol string, atoms []*frontend.Expr) {
	// below returns the operand of f if f is the given quantifier and operator.
	below := func(f *frontend.Formula, quantifier, operator frontend.Connective, idle bool) *frontend.Formula {
		if f != nil && f.Op == quantifier && f.Idle == idle && f.Args[0].Op == operator {
			return f.Args[0].Args[0]
		}
		return nil
	}
	for symbol, operand := range map[string]*frontend.Formula{
		"A[]": below(f, frontend.All, frontend.Globally, false), "E<>": below(f, frontend.Exists, frontend.Finally, false),
		"A<>": below(f, frontend.All, frontend.Finally, true), "E[]": below(f, frontend.Exists, frontend.Globally, true),
	} {
		if operand != nil && operand.Op == frontend.Atom {
			return symbol, []*frontend.Expr{operand.Expr}
		}
	}
	if always := below(f, frontend.All, frontend.Globally, true); always != nil && always.Op == frontend.Imply && always.Args[0].Op == frontend.Atom {
		if goal := below(always.Args[1], frontend.All, frontend.Finally, true); goal != nil && goal.Op == frontend.Atom {
			return "-->", []*frontend.Expr{always.Args[0].Expr, goal.Expr}
		}
	}
	return "", nil
}

// property prints a property: as one of Uppaal's queries if it is one.
func (p *printer) property(property *frontend.Property) string {
	if x := property.Extremum; x != nil {
		word := "inf"
		if x.Sup {
			word = "sup"
		}
		if x.Where != nil {
			word += "{" + p.expr(x.Where) + "}"
		}
		return plain(word + ": " + p.list(x.Of))
	}
	switch symbol, atoms := queryForm(property.Formula); len(atoms) {
	case 1:
		return plain(symbol + " " + p.expr(atoms[0]))
	case 2:
		return plain(p.operand(atoms[0], prefix) + " --> " + p.operand(atoms[1], prefix))
	}
	return plain(p.formula(property.Formula))
}

// formula brackets every operand, which spares a reader the table of precedence.
func (p *printer) formula(f *frontend.Formula) string {
	if f.Op == frontend.Atom {
		return p.expr(f.Expr)
	}
	if f.Group != nil {
		return p.ofGroup(f)
	}
	symbol := connectives[f.Op]
	if f.Op == frontend.All || f.Op == frontend.Exists {
		switch path := f.Args[0]; {
		case f.Idle && f.Op == frontend.All && path.Op == frontend.Globally && path.Args[0].Op == frontend.Imply:
			leads := path.Args[0]
			return "(" + p.formula(leads.Args[0]) + ") --> (" + p.formula(leads.Args[1].Args[0].Args[0]) + ")"
		case f.Idle && path.Op == frontend.Finally:
			symbol, f = "A<> ", path
		case f.Idle && f.Op == frontend.Exists:
			symbol, f = "E[] ", path
		case path.Op == frontend.Next || path.Op == frontend.Finally || path.Op == frontend.Globally:
			symbol, f = symbol[:1]+connectives[path.Op], path
		}
	}
	switch {
	case f.Op == frontend.Or:
		return strings.Join(p.disjuncts(f.Args), symbol)
	case len(f.Args) == 1:
		return symbol + p.operands(f.Args)[0]
	}
	return strings.Join(p.operands(f.Args), symbol)
}

func (p *printer) operands(args []*frontend.Formula) []string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = "(" + p.formula(arg) + ")"
	}
	return texts
}
