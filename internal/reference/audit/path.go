package audit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

// A truth is what one path can tell of a formula. Conjunction is min, and negation changes the sign.
type truth int8

const (
	no truth = iota - 1
	unknown
	yes
)

// bearsOut checks a run against the formula that it is to prove or refute, as far as one path can:
// a witness of E f must not break f, and must reach the goal if f is just that.
func (a *auditor) bearsOut(t *verdict.Trace, f *frontend.Formula, holds bool) error {
	for f.Op == frontend.Not {
		f, holds = f.Args[0], !holds
	}
	want, quantifier := no, frontend.All
	if holds {
		want, quantifier = yes, frontend.Exists
	}
	if f.Op == quantifier {
		f = f.Args[0]
	}
	p := &path{known: map[*frontend.Formula][]truth{}}
	p.moments, p.loop = a.moments(t, tree.Atoms(&frontend.Property{Formula: f}))
	got := p.along(f)[0]
	goal := (f.Op == frontend.Finally && holds || f.Op == frontend.Globally && !holds) && f.Args[0].Op == frontend.Atom
	if got == -want || got == unknown && goal {
		return errors.New("it does not bear out the verdict")
	}
	if goal && t.Delays != nil && t.Loop < 0 && a.last(t).atom(f.Args[0].Expr) != want {
		return errors.New("its goal does not hold at its end")
	}
	for _, e := range a.model.Fairness {
		if p.loop >= 0 && !slices.ContainsFunc(p.moments[p.loop:], func(m moment) bool { return m.atom(e) == yes }) {
			return errors.New("its loop is not fair")
		}
	}
	if agent := a.Neglected(t); agent != nil {
		return fmt.Errorf("its loop is not fair to %s", agent.Name)
	}
	return nil
}

type path struct {
	moments []moment
	loop    int // the moment that follows the last; -1 if none does
	known   map[*frontend.Formula][]truth
}

// along gives the truth of a formula from each moment on.
func (p *path) along(f *frontend.Formula) []truth {
	if values, ok := p.known[f]; ok {
		return values
	}
	values := make([]truth, len(p.moments))
	if p.known[f] = values; f.Op == frontend.All || f.Op == frontend.Exists || f.Group != nil {
		return values
	}
	var args [][]truth
	for _, arg := range f.Args {
		args = append(args, p.along(arg))
	}
	// A fixpoint starts from what its operator makes of a path that never settles it, and takes two
	// turns of a loop.
	beyond, turns := unknown, 1
	if p.loop >= 0 && f.Op > frontend.Next {
		if beyond, turns = yes, 2; f.Op == frontend.Finally || f.Op == frontend.Until {
			beyond = no
		}
	}
	for range turns {
		later := beyond
		for i := range slices.Backward(values) {
			values[i] = p.at(f, args, i, later)
			later = values[i]
		}
		beyond = values[max(p.loop, 0)]
	}
	return values
}

// at gives the truth of a formula from moment i on, given that from the next one on.
func (p *path) at(f *frontend.Formula, args [][]truth, i int, later truth) truth {
	if f.Op == frontend.Atom {
		return p.moments[i].atom(f.Expr)
	}
	first, last := args[0][i], args[len(args)-1][i]
	switch f.Op {
	case frontend.Not:
		return -first
	case frontend.Imply:
		return max(-first, last)
	case frontend.Next:
		if i+1 < len(p.moments) {
			return args[0][i+1]
		} else if p.loop >= 0 {
			return args[0][p.loop]
		}
		return unknown
	case frontend.Finally:
		return max(first, later)
	case frontend.Globally:
		return min(first, later)
	case frontend.Until, frontend.WeakUntil:
		return max(last, min(first, later))
	case frontend.Release:
		return min(last, max(first, later))
	}
	for _, arg := range args {
		if f.Op == frontend.And {
			first = min(first, arg[i])
		} else {
			first = max(first, arg[i])
		}
	}
	return first
}
