package oracle

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// satisfying gives the states in which a state formula holds.
func (o *Oracle) satisfying(f *frontend.Formula, faulty bool) set {
	if s, ok := o.labels[label{f, faulty}]; ok {
		return s
	}
	var s set
	switch f.Op {
	case frontend.Atom:
		s = o.atom(f.Expr, faulty)
	case frontend.Exists:
		s = o.somePath(o.normal(f.Args[0], true, faulty), f.Idle)
	case frontend.All:
		refuted := o.somePath(o.normal(f.Args[0], false, faulty), f.Idle)
		s = o.where(func(n int) bool { return !refuted[n] })
	case frontend.EachKnows, frontend.DistributedKnowledge, frontend.CommonKnowledge:
		s = o.knowing(f, o.satisfying(f.Args[0], faulty))
	case frontend.CanEnforce:
		s = o.coalition(f, faulty).enforcing()
	default:
		s = o.where(func(n int) bool {
			met := 0
			for i, arg := range f.Args {
				if o.satisfying(arg, faulty)[n] == wanted(f, i, true) {
					met++
				}
			}
			return met == len(f.Args) || met > 0 && !needsAll(f, true)
		})
	}
	o.labels[label{f, faulty}] = s
	return s
}

// wanted gives the value of operand i that helps a Boolean connective to the value want.
func wanted(f *frontend.Formula, i int, want bool) bool {
	return want != (f.Op == frontend.Not || f.Op == frontend.Imply && i == 0)
}

// needsAll tells whether every operand must help a Boolean connective to the value want, or just one.
func needsAll(f *frontend.Formula, want bool) bool { return (f.Op == frontend.And) == want }

func isState(f *frontend.Formula) bool {
	if isBoolean(f) {
		return !slices.ContainsFunc(f.Args, func(arg *frontend.Formula) bool { return !isState(arg) })
	}
	return f.Op == frontend.Atom || f.Op == frontend.All || f.Op == frontend.Exists || f.Group != nil
}

func isBoolean(f *frontend.Formula) bool {
	return f.Op == frontend.Not || f.Op == frontend.And || f.Op == frontend.Or || f.Op == frontend.Imply
}

// A path is a path formula in negation normal form: Atom, And, Or, Next, Until or Release.
type path struct {
	op     frontend.Connective
	states set // of an Atom, which stands for any state formula
	args   []*path
}

func join(op frontend.Connective, args ...*path) *path { return &path{op: op, args: args} }

// normal gives the path formula which says that f has the value want.
func (o *Oracle) normal(f *frontend.Formula, want, faulty bool) *path {
	if isState(f) {
		s := o.satisfying(f, faulty)
		return &path{op: frontend.Atom, states: o.where(func(n int) bool { return s[n] == want })}
	}
	args := make([]*path, len(f.Args))
	for i, arg := range f.Args {
		args[i] = o.normal(arg, wanted(f, i, want), faulty)
	}
	and, or, until, release := frontend.And, frontend.Or, frontend.Until, frontend.Release
	if !want {
		and, or, until, release = or, and, release, until
	}
	switch f.Op {
	case frontend.And:
		return join(and, args...)
	case frontend.Next:
		return join(frontend.Next, args...)
	case frontend.Finally:
		return join(until, join(and), args[0]) // an empty And is true
	case frontend.Globally:
		return join(release, join(or), args[0]) // an empty Or is false
	case frontend.Until:
		return join(until, args...)
	case frontend.Release:
		return join(release, args...)
	case frontend.WeakUntil:
		return join(release, args[1], join(or, args...))
	}
	return join(or, args...) // Or, Imply, and Not with its one operand
}
