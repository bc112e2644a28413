package export

import (
	"cmp"
	"fmt"
)

// statements says how Promela or Murphi writes them. Each string is a format for one line.
type statements struct {
	assign                             string
	open, when, orWhen, orElse, finish string // of a conditional; open may be ""
	nothing                            string
	fail                               func(alarm) string
}

// A body prints the statements of one atomic command. Its temporaries are no part of the state.
type body struct {
	*printer
	statements
	temporaries []*expr // the i-th is called t<i>
}

func (p *printer) newBody(s statements) *body {
	p.named = map[*expr]string{}
	return &body{printer: p, statements: s}
}

// temporary declares a variable of the type of like, and assigns it a value.
func (b *body) temporary(like, value *expr) string {
	name := fmt.Sprintf("t%d", len(b.temporaries))
	b.temporaries = append(b.temporaries, like)
	b.line(b.assign, name, b.text(value, like.boolean))
	return name
}

// prepare computes whatever the roots need in temporaries.
func (b *body) prepare(roots ...*expr) {
	for _, t := range b.toName(roots...) {
		b.named[t] = b.temporary(t, t)
	}
}

// cases runs the arm whose condition holds, or else the one after the last condition. The conditions
// exclude each other, since Promela would choose freely among those that hold.
func (b *body) cases(conditions []*expr, arm func(i int)) {
	if len(conditions) == 0 {
		arm(0)
		return
	}
	b.prepare(conditions...)
	if b.open != "" {
		b.line("%s", b.open)
	}
	for i := range len(conditions) + 1 {
		switch i {
		case len(conditions):
			b.line("%s", b.orElse)
		case 0:
			b.line(b.when, b.truth(conditions[i]))
		default:
			b.line(cmp.Or(b.orWhen, b.when), b.truth(conditions[i]))
		}
		b.indent++
		arm(i)
		b.indent--
	}
	b.line("%s", b.finish)
}

// provided runs then where c holds.
func (b *body) provided(c *expr, then func()) {
	if c == b.always {
		then()
		return
	}
	b.cases([]*expr{c}, func(i int) {
		if i == 0 {
			then()
		} else {
			b.skip()
		}
	})
}

func (b *body) skip() {
	if b.nothing != "" {
		b.line("%s", b.nothing)
	}
}

// perform raises the alarm of a rule that holds, or else makes its writes.
func (b *body) perform(r rule) {
	var conditions []*expr
	for _, a := range r.alarms {
		if a.when == b.always {
			break
		}
		conditions = append(conditions, a.when)
	}
	b.cases(conditions, func(i int) {
		if i < len(r.alarms) {
			b.line("%s", b.fail(r.alarms[i]))
		} else {
			b.writeCells(r.writes)
		}
	})
}

// writeCells makes writes as if all at once.
func (b *body) writeCells(writes []write) {
	if len(writes) == 0 {
		b.skip()
	}
	values := make([]*expr, len(writes))
	turn := map[*expr]int{}
	for i, w := range writes {
		values[i], turn[b.cells[w.cell]] = w.value, i
	}
	b.prepare(values...)

	// firstWrite returns the first write that changes the value of t as it is written.
	var firstWrite func(t *expr) int
	firstWrite = func(t *expr) int {
		first, ok := turn[t]
		if b.named[t] != "" || !ok {
			first = len(writes)
		}
		if b.named[t] == "" {
			for _, arg := range t.args {
				first = min(first, firstWrite(arg))
			}
		}
		return first
	}
	texts := make([]string, len(writes))
	for i, w := range writes {
		if cell := b.cells[w.cell]; firstWrite(w.value) >= i {
			texts[i] = b.text(w.value, cell.boolean)
		} else {
			texts[i] = b.temporary(cell, w.value)
		}
	}
	for i, w := range writes {
		b.line(b.assign, b.identifiers[w.cell], texts[i])
	}
}

// fallBack sends a choice of free cells that is no initial state to one that is.
func (b *body) fallBack() {
	if b.start.allowed == b.always {
		return
	}
	var writes []write
	for _, f := range b.start.free {
		writes = append(writes, write{f.cell, b.constant(b.start.first[f.cell])})
	}
	b.provided(b.not(b.start.allowed), func() { b.writeCells(writes) })
}
