package export

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/export/ground"
	"github.com/symabs/symabs/internal/export/term"
)

// statements says how Promela or Murphi writes them. Each string is a format for one line.
type statements struct {
	assign                             string
	open, when, orWhen, orElse, finish string // of a conditional; open may be ""
	loop, endLoop                      string
	nothing                            string
	fail                               func(ground.Fault) string
}

// A body prints the statements of one atomic command. Its temporaries are no part of the state.
type body struct {
	*printer
	statements
	temporaries []*term.Term // the i-th is called t<i>
	results     map[*term.Loop][]string
}

func (p *printer) newBody(s statements) *body {
	p.named = map[*term.Term]string{}
	return &body{printer: p, statements: s, results: map[*term.Loop][]string{}}
}

// temporary declares a variable of the type of like, and assigns it a value.
func (b *body) temporary(like, value *term.Term) string {
	name := fmt.Sprintf("t%d", len(b.temporaries))
	b.temporaries = append(b.temporaries, like)
	b.line(b.assign, name, b.expr(value, like.Bool))
	return name
}

// prepare computes whatever the roots need in temporaries.
func (b *body) prepare(roots ...*term.Term) {
	for _, t := range b.toName(roots...) {
		switch {
		case b.named[t] != "": // a loop needed it first
		case t.Op == term.After:
			b.named[t] = b.runLoop(t.Loop)[t.Value]
		default:
			b.named[t] = b.temporary(t, t)
		}
	}
}

// runLoop prints a loop unless it has run, and returns the names of its variables.
func (b *body) runLoop(l *term.Loop) []string {
	if vars := b.results[l]; vars != nil {
		return vars
	}
	b.prepare(l.Init...)
	vars := make([]string, len(l.Vars))
	for i, v := range l.Vars {
		vars[i] = b.temporary(v, l.Init[i])
	}
	named, results := maps.Clone(b.named), maps.Clone(b.results)
	for i, v := range l.Vars {
		b.named[v] = vars[i]
	}
	b.line(b.loop, vars[0])
	b.indent++
	b.prepare(l.Next...)
	next := make([]string, len(vars))
	for i, v := range l.Vars {
		next[i] = b.temporary(v, l.Next[i])
	}
	for i := range vars {
		b.line(b.assign, vars[i], next[i])
	}
	b.indent--
	b.line("%s", b.endLoop)
	b.named, b.results = named, results // what the body computed is stale now
	b.results[l] = vars
	return vars
}

// cases runs the arm whose condition holds, or else the one after the last condition. The conditions
// exclude each other, since Promela would choose freely among those that hold.
func (b *body) cases(conditions []*term.Term, arm func(i int)) {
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
func (b *body) provided(c *term.Term, then func()) {
	if c == b.True {
		then()
		return
	}
	b.cases([]*term.Term{c}, func(i int) {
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

// perform reports the first fault of a rule, or else makes its writes.
func (b *body) perform(r ground.Rule) {
	if len(r.Faults) == 0 {
		b.writeCells(r.Writes)
		return
	}
	faults, conditions := b.firstFault(r.Faults)
	b.cases(conditions, func(i int) {
		if i < len(faults) {
			b.line("%s", b.fail(faults[i]))
		} else {
			b.writeCells(r.Writes)
		}
	})
}

// firstFault returns the faults that read differently, and for each whether it is the first to occur.
// A chain of conditionals would be too deep for the peers' parsers where a loop is written out.
func (b *body) firstFault(faults []ground.Fault) (distinct []ground.Fault, first []*term.Term) {
	if len(faults) == 1 {
		return faults, []*term.Term{faults[0].When}
	}
	numbers, which := map[ground.Fault]*term.Term{}, b.Const(0)
	for _, f := range slices.Backward(faults) {
		when := f.When
		if f.When = nil; numbers[f] == nil {
			distinct = append(distinct, f)
			numbers[f] = b.Const(len(distinct) + 1) // 1 would be taken for a truth value
		}
		which = b.If(when, numbers[f], which)
	}
	if b.prepare(which); b.named[which] == "" && which.Op != term.Const {
		b.named[which] = b.temporary(which, which)
	}
	for _, f := range distinct {
		first = append(first, b.Eq(which, numbers[f]))
	}
	return distinct, first
}

// writeCells makes writes as if all at once.
func (b *body) writeCells(writes []ground.Write) {
	if len(writes) == 0 {
		b.skip()
	}
	values := make([]*term.Term, len(writes))
	turn := map[*term.Term]int{}
	for i, w := range writes {
		values[i], turn[b.Cells[w.Cell]] = w.Value, i
	}
	b.prepare(values...)

	// firstWrite returns the first write that changes the value of t as it is written.
	var firstWrite func(t *term.Term) int
	firstWrite = func(t *term.Term) int {
		first, ok := turn[t]
		if b.named[t] != "" || !ok {
			first = len(writes)
		}
		if b.named[t] == "" {
			for _, arg := range t.Args {
				first = min(first, firstWrite(arg))
			}
		}
		return first
	}
	texts := make([]string, len(writes))
	for i, w := range writes {
		if cell := b.Cells[w.Cell]; firstWrite(w.Value) >= i {
			texts[i] = b.expr(w.Value, cell.Bool)
		} else {
			texts[i] = b.temporary(cell, w.Value)
		}
	}
	for i, w := range writes {
		b.line(b.assign, b.cells[w.Cell], texts[i])
	}
}

// fallBack sends a choice of free cells that is no initial state to one that is.
func (b *body) fallBack() {
	if b.Start.Allowed == b.True {
		return
	}
	var writes []ground.Write
	for _, f := range b.Start.Free {
		writes = append(writes, ground.Write{Cell: f.Cell, Value: b.Const(b.Start.First[f.Cell])})
	}
	b.provided(b.Not(b.Start.Allowed), func() { b.writeCells(writes) })
}
