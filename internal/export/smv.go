package export

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// smv writes one module whose input variable picks a step. An input is no part of the state.
type smv struct {
	*printer
	steps   []rule             // with no alarms
	raising map[string][]*expr // by kind of alarm
	count   int                // of definitions

	atoms    map[*frontend.Expr]*expr
	dividing map[string]bool // the definitions that divide
	tied     []*expr         // the atoms that have a variable
}

func writeSMV(out *printer) (err error) {
	p := &smv{printer: out, raising: map[string][]*expr{}, atoms: map[*frontend.Expr]*expr{}, dividing: map[string]bool{}}
	unbounded := p.program.Endless
	if !p.confirmed {
		unbounded = slices.Concat(unbounded, p.program.Cut)
	}
	if len(unbounded) > 0 {
		return &frontend.Error{Pos: unbounded[0], Message: "cannot export a loop that may not end: the target has no loops; " +
			"narrow the ranges of the variables in its condition"}
	}
	p.watch(p.rules)
	for _, r := range p.rules {
		if r.guard = p.taken(r); r.guard != p.never {
			p.steps = append(p.steps, r)
		}
	}
	constraints := p.capture(func() {
		p.initial()
		if err = p.transitions(); err == nil {
			p.specifications()
		}
	})
	p.header("NuSMV -i ORDER FILE", "ORDER is a file with the names after `order:` at the end of this one.")
	p.line("MODULE main")
	p.line("")
	p.variables()
	p.out.Write(constraints)
	p.variableOrder()
	return err
}

func (p *smv) watch(rules []rule) {
	for _, r := range rules {
		if len(r.alarms) > 0 {
			p.raising[r.alarms[0].kind] = append(p.raising[r.alarms[0].kind], p.raised(r))
		}
	}
}

// orderMark starts each line of the variable order, which SMV has no place for but in comments.
const orderMark = "-- order: "

func (p *smv) variableOrder() {
	p.line("")
	p.line("%sstep", orderMark)
	for _, cell := range p.order {
		if cell < len(p.cells) {
			p.line("%s%s", orderMark, p.identifiers[cell])
		}
	}
	for i := range p.tied {
		p.line("%satom%d", orderMark, i+1)
	}
}

// Order returns the variable order of an SMV export, as a file for NuSMV's option -i.
func Order(smv []byte) []byte {
	order := []byte("-- Variable order by symabs.\n")
	for line := range bytes.Lines(smv) {
		if name, ok := bytes.CutPrefix(line, []byte(orderMark)); ok {
			order = append(order, name...)
		}
	}
	return order
}

func (p *smv) variables() {
	p.line("VAR")
	p.indent++
	p.declare(func(cell int) string { return fmt.Sprintf("%s : %s;", p.identifiers[cell], p.declared(cell)) })
	if len(p.varying) == 0 {
		p.line("unused : 0..0;")
	}
	for i := range p.tied {
		p.line("atom%d : boolean;  %s", i+1, p.remark("an atom that divides; see its INVAR"))
	}
	p.indent--
	p.line("")
	p.line("IVAR")
	p.line("  step : 0..%d;", max(len(p.steps), 1))
	p.line("")
}

// define prints the definitions that the roots need. It must see a term before that is written.
func (p *smv) define(roots ...*expr) {
	for _, t := range p.toName(roots...) {
		p.name(t)
	}
}

func (p *smv) name(t *expr) {
	p.count++
	name := fmt.Sprintf("d%d", p.count)
	p.definition(name, p.text(t, t.boolean))
	p.named[t] = name
}

func (p *smv) definition(name, text string) {
	p.line("DEFINE %s := %s;", name, text)
	p.dividing[name] = p.divides(text)
}

func (p *smv) initial() {
	p.define(p.start.allowed)
	spans := map[int]span{}
	for _, f := range p.start.free {
		spans[f.cell] = f
	}
	for _, i := range p.varying {
		switch f, free := spans[i]; {
		case !free:
			p.line("INIT %s = %s;", p.identifiers[i], p.literal(p.start.first[i], p.model.Cells[i].Bool))
		case p.cells[i].lo < f.lo || f.hi < p.cells[i].hi:
			p.line("INIT %[1]s >= %[2]s & %[3]s >= %[1]s;", p.identifiers[i], p.literal(f.lo, false), p.literal(f.hi, false))
		}
	}
	if p.start.allowed != p.always {
		p.line("INIT %s;", p.truth(p.start.allowed))
	}
	p.line("")
}

func (p *smv) transitions() error {
	var roots []*expr
	for _, r := range p.steps {
		roots = append(roots, r.guard)
		for _, w := range r.writes {
			roots = append(roots, w.value)
		}
	}
	p.define(roots...)

	cases := make([][]string, len(p.cells))
	for i, r := range p.steps {
		p.note(where(r.pos) + ": " + r.label)
		p.definition(fmt.Sprintf("enabled%d", i+1), p.truth(r.guard))
		for _, w := range r.writes {
			cases[w.cell] = append(cases[w.cell], fmt.Sprintf("step = %d : %s;", i+1, p.operand(w.value, p.cells[w.cell].boolean, true)))
		}
		if err := checkSize(p.out.Len(), r.pos); err != nil {
			return err
		}
	}
	for i, r := range p.steps {
		if len(r.guard.args) > 0 {
			p.named[r.guard] = fmt.Sprintf("enabled%d", i+1)
		}
	}
	p.define(p.deadlock)
	p.definition("deadlock", p.truth(p.deadlock))
	if len(p.deadlock.args) > 0 {
		p.named[p.deadlock] = "deadlock"
	}
	p.line("")

	p.note("A step must be enabled. A deadlocked state loops on itself.")
	p.line("TRANS case")
	for i := range p.steps {
		p.line("  step = %d : enabled%d;", i+1, i+1)
	}
	p.line("  TRUE : deadlock;")
	p.line("esac;")
	for _, i := range p.varying {
		arms := append(cases[i], "TRUE : "+p.identifiers[i]+";")
		p.line("TRANS next(%s) = case\n  %s\nesac;", p.identifiers[i], strings.Join(arms, "\n  "))
	}
	p.line("")
	return nil
}
