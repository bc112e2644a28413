package bdd

import (
	"slices"
	"sync"

	"github.com/dalzilio/rudd"
)

// ruddGlobals guards the counter of replacers, which all instances of rudd share.
var ruddGlobals sync.Mutex

func (l *library) replacer(from, to []int) rudd.Replacer {
	ruddGlobals.Lock()
	defer ruddGlobals.Unlock()
	r, err := l.b.NewReplacer(from, to)
	if err != nil {
		panic("bdd: rudd: " + err.Error())
	}
	return r
}

// A link is one relation of a chain.
type link struct {
	Relation
	backward bool
	written  Node          // the Cube of the written bits after the step
	prime    rudd.Replacer // moves the written bits there
}

// chain is rudd's form of Steps. rudd has no hooks at its nodes, so it cannot saturate. Instead
// each relation fires in turn on all that the earlier ones have found.
type chain struct {
	l     *library
	links []link
}

func (l *library) noSteps() steps { return chain{l: l} }

func (c chain) with(relations []Relation) steps {
	l, links := c.l, slices.Clone(c.links)
	for _, r := range relations {
		i := slices.IndexFunc(links, func(o link) bool { return o.Group == r.Group && o.Writes == r.Writes && !o.backward })
		if i < 0 {
			i, links = len(links), append(links, l.newLink(r))
		}
		links[i].Pairs = l.apply(opOr, links[i].Pairs, r.Pairs)
	}
	for _, n := range links {
		l.roots.keep(n.Pairs)
		l.roots.keep(n.Writes)
		l.roots.keep(n.written)
	}
	slices.SortStableFunc(links, func(a, b link) int { return b.Group - a.Group })
	return chain{l, links}
}

func (l *library) newLink(r Relation) link {
	var before, after []int
	for level, _, rest := l.split(r.Writes); level != bottom; level, _, rest = l.split(rest) {
		before, after = append(before, level), append(after, level+1)
	}
	return link{Relation: r, written: cube(l, after), prime: l.replacer(before, after)}
}

func (c chain) reversed() steps {
	links := slices.Clone(c.links)
	for i := range links {
		links[i].backward = !links[i].backward
	}
	return chain{c.l, links}
}

func (l *library) fire(set Node, n link, within Node) Node {
	if n.backward {
		set = l.andExists(l.replace(set, n.prime), n.Pairs, n.written)
	} else {
		set = l.replace(l.andExists(set, n.Pairs, n.Writes), l.unprime)
	}
	return l.apply(opAnd, set, within)
}

func (c chain) image(set, within Node) Node {
	image := False
	for _, n := range c.links {
		image = c.l.apply(opOr, image, c.l.fire(set, n, within))
	}
	return image
}

func (c chain) closure(set, within Node) Node {
	l, mark := c.l, len(c.l.roots.pinned)
	for before := False; set != before; {
		before = set
		for _, n := range c.links {
			set = l.apply(opOr, set, l.fire(set, n, within))
			l.roots.rewind(mark, before, set)
			l.safePoint()
		}
	}
	return set
}
