package oracle

import (
	"math/bits"
	"slices"

	"github.com/symabs/symabs/frontend"
)

// duties is a set of path formulas, as bits that index product.formulas.
type duties uint64

// A node pairs a state with what the path from it must satisfy.
type node struct {
	state int
	owes  duties
}

// A way is one way to meet a node's duties: what it leaves to the next state, and the Untils among
// those that it puts off. A path may not put one off for ever.
type way struct{ next, putOff duties }

type arc struct {
	to       *visit
	putOff   duties
	neglects agents
}

// A visit is what Tarjan's search knows of a node.
type visit struct {
	state      int
	arcs       []arc
	index, low int
	onStack    bool
	accepted   bool // some fair path from here meets the duties
}

// A product is an arena times the expansion of a path formula, after Gerth, Peled, Vardi and
// Wolper, with acceptance on the arcs.
type product struct {
	*Oracle
	arena    arena
	formulas []*path
	visits   map[node]*visit
	known    map[claim][]way
	stack    []*visit
}

func (o *Oracle) product(a arena) *product {
	return &product{Oracle: o, arena: a, visits: map[node]*visit{}, known: map[claim][]way{}}
}

// somePath gives the states from which some fair path satisfies f.
func (o *Oracle) somePath(f *path, idle bool) set {
	p := o.product(o.unrestricted(idle))
	return o.where(func(n int) bool { return p.search(node{n, p.duty(f)}).accepted })
}

// fair gives the states that have a fair path.
func (o *Oracle) fair(idle bool) set { return o.somePath(join(frontend.And), idle) }

func (p *product) duty(f *path) duties {
	i := slices.Index(p.formulas, f)
	if i < 0 {
		i, p.formulas = len(p.formulas), append(p.formulas, f)
	}
	if i >= 64 {
		panic("oracle: a path formula has more than 64 temporal operators")
	}
	return 1 << i
}

type claim struct {
	formula *path
	state   int
}

// ways lists the ways to satisfy f from a state, less those that ask more than another.
func (p *product) ways(f *path, state int) []way {
	c := claim{f, state}
	if _, ok := p.known[c]; !ok {
		all := both(p.expand(f, state), []way{{}})
		p.known[c] = slices.Clip(slices.DeleteFunc(slices.Clone(all), func(w way) bool {
			return slices.ContainsFunc(all, func(v way) bool { return v != w && v.next&^w.next == 0 && v.putOff&^w.putOff == 0 })
		}))
	}
	return p.known[c]
}

func (p *product) expand(f *path, state int) []way {
	switch f.op {
	case frontend.Atom:
		if f.states[state] {
			return []way{{}}
		}
		return nil
	case frontend.And:
		all := []way{{}}
		for _, arg := range f.args {
			all = both(all, p.ways(arg, state))
		}
		return all
	case frontend.Or:
		var some []way
		for _, arg := range f.args {
			some = append(some, p.ways(arg, state)...)
		}
		return some
	case frontend.Next:
		return []way{{next: p.duty(f.args[0])}}
	}
	left, right, again := p.ways(f.args[0], state), p.ways(f.args[1], state), p.duty(f)
	if f.op == frontend.Until {
		return append(right, both(left, []way{{again, again}})...)
	}
	return both(right, append(left, way{next: again}))
}

func both(as, bs []way) (ways []way) {
	for _, a := range as {
		for _, b := range bs {
			if w := (way{a.next | b.next, a.putOff | b.putOff}); !slices.Contains(ways, w) {
				ways = append(ways, w)
			}
		}
	}
	return ways
}

// search is Tarjan's algorithm for strongly connected components.
func (p *product) search(n node) *visit {
	if v := p.visits[n]; v != nil {
		return v
	}
	v := &visit{state: n.state, index: len(p.visits), low: len(p.visits), onStack: true}
	p.visits[n] = v
	base := len(p.stack)
	p.stack = append(p.stack, v)

	ways := []way{{}}
	for rest := uint64(n.owes); rest != 0; rest &= rest - 1 {
		ways = both(ways, p.ways(p.formulas[bits.TrailingZeros64(rest)], n.state))
	}
	for _, w := range ways {
		for _, s := range p.arena(n.state) {
			to := p.search(node{s.to, w.next})
			v.arcs = append(v.arcs, arc{to, w.putOff, s.neglects})
			if to.onStack {
				v.low = min(v.low, to.low)
			}
		}
	}
	if v.low == v.index {
		accepted := p.accepts(p.stack[base:])
		for _, member := range p.stack[base:] {
			member.accepted, member.onStack, member.arcs = accepted, false, nil
		}
		p.stack = p.stack[:base]
	}
	return v
}

// accepts tells whether a component leads to an accepted one, or has a cycle that is fair and puts
// nothing off for ever. Its arcs that end on the stack are those that stay inside it.
func (p *product) accepts(component []*visit) bool {
	cyclic, alwaysPutOff, alwaysNeglected := false, ^duties(0), ^agents(0)
	for _, v := range component {
		for _, a := range v.arcs {
			if a.to.accepted {
				return true
			}
			if a.to.onStack {
				cyclic, alwaysPutOff, alwaysNeglected = true, alwaysPutOff&a.putOff, alwaysNeglected&a.neglects
			}
		}
	}
	for _, constraint := range p.fairness {
		if !slices.ContainsFunc(component, func(v *visit) bool { return constraint[v.state] }) {
			return false
		}
	}
	return cyclic && alwaysPutOff == 0 && alwaysNeglected == 0
}
