package mdd

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A duty is what a step has still to do below some level: a list of tests and writes, by the first
// level that each concerns. Steps that end alike share their ends, and so their cached results.
type duty uint32

const (
	impossible duty = 0
	done       duty = 1
)

// An item is a condition to test, or a value to write.
type item struct {
	level  int32 // the first that it reads or writes
	target int32 // the level that it writes, or tested
	term   int32
}

const tested = -1

func (i item) compare(j item) int {
	return int(cmp.Or(i.level-j.level, i.target-j.target, i.term-j.term))
}

type link struct {
	item
	rest duty
}

// duties stores each list once.
type duties struct {
	residues
	links  []link
	unique map[link]duty
	fresh  []item // to be put into a list
	head   head
	items  []item // spare
}

// A head is the items at one level that were last given a value, and what came of them.
type head struct {
	items, fresh []item
	value        int
	written      *term.Term
	possible     bool
}

func newDuties(p *ground.Program) duties {
	end := link{item: item{level: belowAll}}
	return duties{residues: newResidues(p), links: []link{impossible: end, done: end}, unique: map[link]duty{}}
}

func (d *duties) cons(i item, rest duty) duty {
	const work = 2
	d.work += work
	l := link{i, rest}
	found, ok := d.unique[l]
	if !ok {
		found = duty(len(d.links))
		d.links, d.unique[l] = append(d.links, l), found
	}
	return found
}

// test adds the conjuncts of a condition to the fresh items, and reports whether it can hold.
func (d *duties) test(c *term.Term) bool {
	for _, conjunct := range d.Conjuncts(c) {
		if conjunct == d.False {
			return false
		}
		d.fresh = append(d.fresh, item{d.span(conjunct).first, tested, conjunct.ID})
	}
	return true
}

// write adds a fresh item that gives the cell at a level a value.
func (d *duties) write(target int32, value *term.Term) {
	if value.Op != term.Cell || d.levelOf[value.Value] != target {
		d.fresh = append(d.fresh, item{min(d.span(value).first, target), target, value.ID})
	}
}

// merged returns a list with the fresh items put in.
func (d *duties) merged(rest duty) duty {
	if len(d.fresh) == 0 {
		return rest
	}
	last := slices.MaxFunc(d.fresh, item.compare)
	for ; rest != done && d.links[rest].compare(last) <= 0; rest = d.links[rest].rest {
		d.fresh = append(d.fresh, d.links[rest].item)
	}
	slices.SortFunc(d.fresh, item.compare)
	for _, i := range slices.Backward(slices.Compact(d.fresh)) {
		rest = d.cons(i, rest)
	}
	return rest
}

// of returns the duty to test one of the program's conditions, and to write.
func (d *duties) of(condition *term.Term, writes []ground.Write) duty {
	if d.fresh = d.fresh[:0]; !d.test(d.copy(condition)) {
		return impossible
	}
	for _, w := range writes {
		if d.levelOf[w.Cell] != belowAll {
			d.write(d.levelOf[w.Cell], d.copy(w.Value))
		}
	}
	return d.merged(done)
}

// past returns what is left of a duty below a cell that has a value, and what it writes to that
// cell, if anything.
func (d *duties) past(rest duty, cell, value int) (_ duty, written *term.Term) {
	level, items := d.levelOf[cell], d.items[:0]
	for ; d.links[rest].level == level; rest = d.links[rest].rest {
		items = append(items, d.links[rest].item)
	}
	// The steps of like agents come in a row, and mostly start alike.
	if h := &d.head; h.value != value || !slices.Equal(h.items, items) {
		h.items, h.value, h.written, h.possible = append(h.items[:0], items...), value, nil, true
		d.fresh = d.fresh[:0]
		for _, i := range items {
			switch t := d.with(d.known[i.term].Term, cell, value); {
			case i.target == level:
				h.written = t
			case i.target != tested:
				d.write(i.target, t)
			default:
				h.possible = d.test(t)
			}
			if !h.possible {
				break
			}
		}
		h.fresh = append(h.fresh[:0], d.fresh...)
	}
	if d.items = items; !d.head.possible {
		return impossible, nil
	}
	d.fresh = append(d.fresh[:0], d.head.fresh...)
	return d.merged(rest), d.head.written
}

// provided returns a duty that also tests that a term has a value.
func (d *duties) provided(rest duty, t *term.Term, value int) duty {
	if d.fresh = d.fresh[:0]; !d.test(d.Eq(t, d.Const(value))) {
		return impossible
	}
	return d.merged(rest)
}

// testsOf returns a duty without its writes.
func (d *duties) testsOf(rest duty) duty {
	for d.fresh = d.fresh[:0]; rest != done; rest = d.links[rest].rest {
		if i := d.links[rest].item; i.target == tested {
			d.fresh = append(d.fresh, i)
		}
	}
	return d.merged(done)
}
