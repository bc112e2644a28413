package zone

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
)

// A reading tells which paths count.
type reading uint8

const (
	maximal   reading = iota
	eager             // none idles
	divergent         // time passes every bound
)

// A checker finds where formulas hold in a complete graph.
type checker struct {
	*graph
	reading reading
	sets    map[*Formula]set
	ways    map[*Formula]ways // of each Until
}

func (g *graph) checker(r reading) *checker {
	return &checker{g, r, map[*Formula]set{}, map[*Formula]ways{}}
}

func (c *checker) holds(f *Formula) set {
	if c.sets[f] == nil {
		c.sets[f] = c.compute(f)
	}
	return c.sets[f]
}

func (c *checker) compute(f *Formula) set {
	var args []set
	for _, a := range f.Args {
		args = append(args, c.holds(a))
	}
	switch f.Op {
	case Literal:
		return c.setOf(c.goalOf(c.Program.Literal(f.Atom, f.Holds)).among)
	case And:
		return c.setOf(func(n *node) dbm.Union {
			all := dbm.Of(n.zone)
			for _, a := range args {
				all = all.And(a.at(n))
			}
			return all
		})
	case Or:
		return c.either(args...)
	case Not:
		return c.outside(args[0])
	case Until:
		found, hops := c.until(c.outside(c.either(args...)), args[1], nil)
		c.ways[f] = hops
		return found
	}
	avoid := c.outside(args[0])
	lasting := c.globally(args[0], avoid, c.ends(args[0], avoid, f.Idles && c.reading != eager))
	if c.reading == divergent {
		return c.diverging(lasting, nil)
	}
	return lasting
}

func (g *graph) either(sets ...set) set {
	return g.setOf(func(n *node) (some dbm.Union) {
		for _, s := range sets {
			some = some.Or(s.at(n)...)
		}
		return some
	})
}

// A proof tells where a formula is true at the start.
type proof struct {
	formula *Formula // what is left to show after the way
	start   *node
	way     *hop // may be nil
}

// somewhere returns a proof of a formula for some initial state, or nil.
func (c *checker) somewhere(f *Formula) *proof {
	if p := f.Eventually(); p != nil {
		if way := c.reach(goalIn(c.holds(p))); way != nil {
			return &proof{p, way.at, way}
		}
		return nil
	}
	roots, origin := c.roots(), dbm.Origin(c.size)
	if i := slices.IndexFunc(roots, func(n *node) bool { return c.holds(f).at(n).Holds(origin) }); i >= 0 {
		return &proof{f, roots[i], nil}
	}
	return nil
}

// decide reports whether a formula holds in all initial states, given its negation too. The proof is
// of the side that is true, and is nil if that needs none.
func (c *checker) decide(holds, fails *Formula) (bool, *proof) {
	if len(c.starts) == 1 && holds.Eventually() != nil {
		p := c.somewhere(holds)
		return p != nil, p
	} else if p := c.somewhere(fails); p != nil || holds.Op == Not {
		return p == nil, p
	}
	return true, c.somewhere(holds)
}

// showable reports whether a path may be the reason that a formula holds.
func showable(f *Formula, seen map[*Formula]bool) bool {
	if seen[f] || f.Op == Not {
		return false
	}
	seen[f] = true
	return f.Op >= Until || slices.ContainsFunc(f.Args, func(a *Formula) bool { return showable(a, seen) })
}

// explain goes on with a run, at whose end in a node a formula holds, as far as one path can show why.
func (c *checker) explain(r *run, n *node, f *Formula) {
	switch point := r.point(); f.Op {
	case And, Or:
		if i := slices.IndexFunc(f.Args, func(a *Formula) bool {
			return showable(a, map[*Formula]bool{}) && c.holds(a).at(n).Holds(point)
		}); i >= 0 {
			c.explain(r, n, f.Args[i])
		}
	case Until:
		c.explain(r, r.walk(c.ways[f].from(n, point)), f.Args[1])
	case Globally:
		c.stay(r, n, f)
	}
}
