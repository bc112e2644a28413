package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

var murphiStatements = statements{
	assign: "%s := %s;", when: "if %s then", orWhen: "elsif %s then", orElse: "else", finish: "endif;",
	fail: func(a alarm) string {
		return fmt.Sprintf(`error "%s at %s";`, a.kind, plain(where(a.pos)+": "+a.message))
	},
}

type murphi struct{ *printer }

func writeMurphi(out *printer) error {
	p := murphi{out}
	properties, alarms := p.invariants()
	rules, err := p.families(slices.Concat(p.rules, alarms), p.command)
	if err != nil {
		return err
	}
	text := p.capture(func() {
		p.variables()
		p.startStates()
		for _, f := range rules {
			p.family(f)
		}
		for _, i := range properties {
			p.invariant(i)
		}
	})
	p.header("rumur-run --deadlock-detection off FILE")
	p.note("Rumur computes in the narrowest type that holds all declared ranges, so this one holds every result.")
	p.line("type result: -%d..%d;", p.widest+1, p.widest+1)
	p.line("")
	p.out.Write(text)
	return nil
}

func (p murphi) variables() {
	p.declareArrays(func(a *array) string {
		p.widest = max(p.widest, len(a.cells))
		return fmt.Sprintf("var %s: array [0..%d] of %s;", a.name, len(a.cells)-1, a.element)
	})
	if p.arrays == nil {
		p.declare(func(cell int) string { return fmt.Sprintf("var %s: %s;", p.identifiers[cell], p.declared(cell)) })
	}
	if len(p.varying) == 0 {
		p.line("var unused: boolean;")
	}
	p.line("")
}

// block prints statements between begin and end, after the declarations of their temporaries.
func (p murphi) block(write func(*body)) {
	b := p.newBody(murphiStatements)
	text := p.capture(func() { write(b) })
	for i, t := range b.temporaries {
		kind := "boolean"
		if !t.boolean {
			kind = "result" // one type for all, so that it does not set rules apart that are alike
		}
		p.line("  var t%d: %s;", i, kind)
	}
	p.line("begin")
	p.lines(1, string(text))
	p.line("end;")
	clear(p.named)
}

func (p murphi) startStates() {
	chosen := map[int]string{}
	var choices []string
	for i, f := range p.start.free {
		chosen[f.cell] = fmt.Sprintf("c%d", i)
		choices = append(choices, fmt.Sprintf("c%d: %d..%d", i, f.lo, f.hi))
		if p.cells[f.cell].boolean {
			chosen[f.cell] += " = 1"
		}
	}
	if choices != nil {
		p.line("ruleset %s do", strings.Join(choices, "; "))
	}
	p.line("startstate")
	p.block(func(b *body) {
		for _, i := range p.varying {
			b.line(b.assign, p.identifiers[i], cmp.Or(chosen[i], p.literal(p.start.first[i], p.model.Cells[i].Bool)))
		}
		b.fallBack()
	})
	if choices != nil {
		p.line("endruleset;")
	}
}

func (p murphi) command(r rule) command {
	quick, rest := p.splitGuard(r.guard)
	c := command{label: r.label, pos: r.pos, guard: p.conjuncts(quick)}
	c.body = string(p.capture(func() { p.block(func(b *body) { b.provided(rest, func() { b.perform(r) }) }) }))
	return c
}

func (p murphi) family(f family) {
	p.line("")
	if f.size > 1 {
		p.widest = max(p.widest, f.size)
		p.line("ruleset pick: 0..%d do", f.size-1)
		defer p.line("endruleset;")
	}
	for i, column := range f.columns {
		p.line("alias k%d: %s do", i, p.lookUp(column, "pick"))
		defer p.line("endalias;")
	}
	p.line(`rule "%s"`, plain(where(f.pos)+": "+f.label))
	p.line("  %s ==>", p.conjunction(slices.Concat(f.common, f.guard)))
	p.lines(0, f.body)
}

func (p murphi) invariant(i invariant) {
	p.line("")
	if inline(i.holds) {
		p.line(`invariant "%s" %s;`, plain(i.Name), p.truth(i.holds))
		return
	}
	name := p.names.fresh("holds", i.Name)
	p.line("function %s(): boolean;", name)
	p.block(func(b *body) {
		b.prepare(i.holds)
		b.line("return %s;", b.truth(i.holds))
	})
	p.line(`invariant "%s" %s();`, plain(i.Name), name)
}
