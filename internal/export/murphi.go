package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/export/ground"
)

var murphiStatements = statements{
	assign: "%s := %s;", when: "if %s then", orWhen: "elsif %s then", orElse: "else", finish: "endif;",
	loop: "while %s do", endLoop: "endwhile;",
	fail: func(f ground.Fault) string {
		return fmt.Sprintf(`error "fault at %s";`, plain(where(f.Pos)+": "+f.Message))
	},
}

type murphi struct{ *printer }

func writeMurphi(out *printer) error {
	p := murphi{out}
	properties, faults, err := invariants(p.System, p.to)
	if err != nil {
		return err
	}
	text := p.capture(func() {
		p.variables()
		p.start()
		for _, r := range slices.Concat(p.Rules, faults) {
			p.rule(r)
			if err = p.checkSize(r.Pos); err != nil {
				return
			}
		}
		for _, i := range properties {
			p.invariant(i)
		}
	})
	if err != nil {
		return err
	}
	p.header("rumur-run --deadlock-detection off FILE")
	p.note("Rumur computes in the narrowest type that holds all declared ranges, so this one holds every result.")
	p.line("type result: -%d..%d;", p.widest+1, p.widest+1)
	p.line("")
	p.out.Write(text)
	return nil
}

func (p murphi) variables() {
	count := p.declare(func(cell int) string { return fmt.Sprintf("var %s: %s;", p.cells[cell], p.rangeOf(p.Cells[cell])) })
	if count == 0 {
		p.line("var unused: boolean;")
	}
	p.line("")
}

// block prints statements between begin and end, after the declarations of their temporaries.
func (p murphi) block(write func(*body)) {
	b := p.newBody(murphiStatements)
	p.indent++
	text := p.capture(func() { write(b) })
	for i, t := range b.temporaries {
		p.line("var t%d: %s;", i, p.rangeOf(t))
	}
	p.indent--
	p.line("begin")
	p.out.Write(text)
	p.line("end;")
	clear(p.named)
}

func (p murphi) start() {
	chosen := map[int]string{}
	var choices []string
	for i, f := range p.Start.Free {
		chosen[f.Cell] = fmt.Sprintf("c%d", i)
		choices = append(choices, fmt.Sprintf("c%d: %d..%d", i, f.Lo, f.Hi))
		if p.Cells[f.Cell].Bool {
			chosen[f.Cell] += " = 1"
		}
	}
	if choices != nil {
		p.line("ruleset %s do", strings.Join(choices, "; "))
	}
	p.line("startstate")
	p.block(func(b *body) {
		for i, c := range p.Model.Cells {
			if value, ok := chosen[i]; ok {
				b.line(b.assign, p.cells[i], value)
			} else if c.Lo < c.Hi {
				b.line(b.assign, p.cells[i], p.literal(p.Start.First[i], c.Bool))
			}
		}
		b.fallBack()
	})
	if choices != nil {
		p.line("endruleset;")
	}
}

func (p murphi) rule(r ground.Rule) {
	quick, rest := p.splitGuard(r.Guard)
	p.line("")
	p.line(`rule "%s"`, plain(where(r.Pos)+": "+r.Label))
	p.line("  %s ==>", p.truth(quick))
	p.block(func(b *body) { b.provided(rest, func() { b.perform(r) }) })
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
