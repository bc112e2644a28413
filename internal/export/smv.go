package export

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/ground"
	"github.com/symabs/symabs/internal/export/term"
)

// smv writes one module whose input variable picks a step. An input is no part of the state.
type smv struct {
	*printer
	spelt  map[*term.Term]*term.Term
	faults []*term.Term // each makes a state faulty
	count  int          // of definitions

	atoms    map[*frontend.Expr]*term.Term
	dividing map[string]bool // the definitions that divide
	tied     []*term.Term    // the atoms that have a variable
}

func writeSMV(out *printer) error {
	p := &smv{
		printer: out, spelt: map[*term.Term]*term.Term{},
		atoms: map[*frontend.Expr]*term.Term{}, dividing: map[string]bool{},
	}
	var steps []ground.Rule
	for _, r := range p.Rules {
		fault := p.AnyFault(r.Faults)
		p.faults = append(p.faults, p.And(r.Guard, fault))
		if r.Guard = p.And(r.Guard, p.Not(fault)); r.Guard != p.False {
			steps = append(steps, r)
		}
	}
	var err error
	constraints := p.capture(func() {
		p.start()
		if err = p.transitions(steps); err == nil {
			err = p.specifications()
		}
	})
	if err != nil {
		return err
	}
	p.header("NuSMV FILE")
	p.line("MODULE main")
	p.line("")
	p.variables(len(steps))
	p.out.Write(constraints)
	return nil
}

func (p *smv) variables(steps int) {
	p.line("VAR")
	p.indent++
	if p.declare(func(cell int) string { return fmt.Sprintf("%s : %s;", p.cells[cell], p.rangeOf(p.Cells[cell])) }) == 0 {
		p.line("unused : 0..0;")
	}
	for i := range p.tied {
		p.line("atom%d : boolean;  %s", i+1, p.remark("an atom that divides; see its INVAR"))
	}
	p.indent--
	p.line("")
	p.line("IVAR")
	p.line("  step : 0..%d;", max(steps, 1))
	p.line("")
}

// define prints the definitions that the roots need. It must see a term before that is written.
func (p *smv) define(roots ...*term.Term) {
	for _, t := range roots {
		p.spellOut(t)
	}
	for _, t := range p.toName(roots...) {
		p.name(t, t)
	}
}

func (p *smv) name(t, value *term.Term) {
	p.count++
	name := fmt.Sprintf("d%d", p.count)
	p.definition(name, p.expr(value, t.Bool))
	p.named[t] = name
}

func (p *smv) definition(name, text string) {
	p.line("DEFINE %s := %s;", name, text)
	p.dividing[name] = p.divides(text)
}

// spellOut defines each bitwise operation in t by arithmetic: SMV has none on integers.
func (p *smv) spellOut(t *term.Term) {
	if p.spelt[t] != nil {
		return
	}
	p.spelt[t] = t
	for _, arg := range t.Args {
		p.spellOut(arg)
	}
	if t.Op == term.BitAnd || t.Op == term.BitOr || t.Op == term.BitXor {
		value := p.SpellOut(t)
		p.define(value)
		p.name(t, value)
	}
}

func (p *smv) start() {
	p.define(p.Start.Allowed)
	for i, c := range p.Model.Cells {
		if c.Lo < c.Hi && !c.Free {
			p.line("INIT %s = %s;", p.cells[i], p.literal(c.Init, c.Bool))
		}
	}
	for _, f := range p.Start.Free {
		if c := p.Model.Cells[f.Cell]; !c.Bool && (c.Lo < f.Lo || f.Hi < c.Hi) {
			p.line("INIT %[1]s >= %[2]s & %[3]s >= %[1]s;", p.cells[f.Cell], p.literal(f.Lo, false), p.literal(f.Hi, false))
		}
	}
	if p.Start.Allowed != p.True {
		p.line("INIT %s;", p.truth(p.Start.Allowed))
	}
	p.line("")
}

func (p *smv) transitions(steps []ground.Rule) error {
	var roots []*term.Term
	for _, r := range steps {
		roots = append(roots, r.Guard)
		for _, w := range r.Writes {
			roots = append(roots, w.Value)
		}
	}
	p.define(roots...)

	var guards []*term.Term
	cases := make([][]string, len(p.Cells))
	for i, r := range steps {
		guards = append(guards, r.Guard)
		p.note(where(r.Pos) + ": " + r.Label)
		p.definition(fmt.Sprintf("enabled%d", i+1), p.truth(r.Guard))
		for _, w := range r.Writes {
			cases[w.Cell] = append(cases[w.Cell], fmt.Sprintf("step = %d : %s;", i+1, p.operand(w.Value, p.Cells[w.Cell].Bool)))
		}
		if err := checkSize(p.out.Len(), r.Pos); err != nil {
			return err
		}
	}
	for i, g := range guards {
		if len(g.Args) > 0 {
			p.named[g] = fmt.Sprintf("enabled%d", i+1)
		}
	}
	stuck := p.Not(p.Or(guards...))
	p.define(stuck)
	p.definition("deadlock", p.truth(stuck))
	if len(p.Deadlock.Args) > 0 && p.Deadlock.Bool {
		p.named[p.Deadlock], p.spelt[p.Deadlock] = "deadlock", p.Deadlock
	}
	p.line("")

	p.note("A step must be enabled. A deadlocked state loops on itself.")
	p.line("TRANS case")
	for i := range steps {
		p.line("  step = %d : enabled%d;", i+1, i+1)
	}
	p.line("  TRUE : deadlock;")
	p.line("esac;")
	for i, c := range p.Model.Cells {
		if c.Lo < c.Hi {
			arms := append(cases[i], "TRUE : "+p.cells[i]+";")
			p.line("TRANS next(%s) = case\n  %s\nesac;", p.cells[i], strings.Join(arms, "\n  "))
		}
	}
	p.line("")
	return nil
}
