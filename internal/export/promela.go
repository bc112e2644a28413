package export

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/ground"
	"github.com/symabs/symabs/internal/export/term"
)

// maxDStep is the number of lines that surely stay below Spin's limit on the length of a d_step.
const maxDStep = 2000

// promela writes one process that loops over d_steps, so that Spin stores no state between two
// steps and no program counter that varies.
type promela struct {
	*printer
	temporaries int
	alarms      []string // declarations of the variables that name what an assertion reports
	faults      map[ground.Fault]string
}

func writePromela(out *printer) error {
	p := &promela{printer: out, faults: map[ground.Fault]string{}}
	properties, faults, err := invariants(p.System, p.to)
	if err != nil {
		return err
	}
	process := p.capture(func() { err = p.process(slices.Concat(p.Rules, faults), properties) })
	if err != nil {
		return err
	}
	p.header("spin -o2 -a FILE && cc -O2 -DSAFETY -DNOREDUCE -DSC -o pan pan.c && ./pan",
		"Without -o2, Spin leaves variables that are never read out of the state.")
	p.declare(func(cell int) string {
		return fmt.Sprintf("%s = %s;", p.variable(cell), p.literal(p.Start.First[cell], false))
	})
	p.line("")
	for i := range p.temporaries {
		p.line("hidden int t%d;", i)
	}
	for _, alarm := range p.alarms {
		p.line("%s", alarm)
	}
	p.line("")
	p.out.Write(process)
	return nil
}

// variable declares a cell with the smallest type that holds it.
func (p *promela) variable(cell int) string {
	c, name := p.Model.Cells[cell], p.cells[cell]
	switch {
	case c.Lo >= 0 && c.Hi <= 1:
		return "bit " + name
	case c.Lo >= 0 && c.Hi < 1<<30:
		return fmt.Sprintf("unsigned %s : %d", name, bits.Len(uint(c.Hi)))
	case c.Lo >= math.MinInt16 && c.Hi <= math.MaxInt16:
		return "short " + name
	}
	return "int " + name
}

// alarm returns a variable that is always false. Spin prints its name when an assertion of it fails.
func (p *promela) alarm(prefix, name, about string) string {
	name = p.names.fresh(prefix, name)
	p.alarms = append(p.alarms, fmt.Sprintf("hidden byte %s;  %s", name, p.remark(about)))
	return name
}

func (p *promela) fail(f ground.Fault) string {
	f.When = nil
	if p.faults[f] == "" {
		p.faults[f] = p.alarm("fault", fmt.Sprintf("line %d %s", f.Pos.Line, f.Message), where(f.Pos))
	}
	return fmt.Sprintf("assert(%s);", p.faults[f])
}

func (p *promela) process(rules []ground.Rule, properties []invariant) error {
	p.line("active proctype model() {")
	p.indent++
	if err := p.start(); err != nil {
		return err
	}
	p.line("end: do")
	for _, r := range rules {
		if err := p.command(r.Label, r.Pos, r.Guard, func(b *body) { b.perform(r) }); err != nil {
			return err
		}
	}
	for _, i := range properties {
		alarm := p.alarm("property", i.Name, where(i.Pos))
		if err := p.command("property "+i.Name, i.Pos, p.Not(i.holds), func(b *body) { b.line("assert(%s);", alarm) }); err != nil {
			return err
		}
	}
	if len(rules)+len(properties) == 0 {
		p.line(":: false")
	}
	p.line("od")
	p.indent--
	p.line("}")
	return nil
}

// start chooses among the initial states. Spin stores the state before the choice as well.
func (p *promela) start() error {
	if len(p.Start.Free) == 0 {
		return nil
	}
	p.note("The choice of an initial state: Spin counts one state more than the model has.")
	p.line("atomic {")
	p.indent++
	for _, f := range p.Start.Free {
		// Bit by bit, so that the search stays shallow.
		name := p.cells[f.Cell]
		p.line("%s = %s;", name, p.literal(f.Lo, false))
		for k := bits.Len(uint(f.Hi-f.Lo)) - 1; k >= 0; k-- {
			if k > 30 {
				return &frontend.Error{Pos: p.Model.Cells[f.Cell].Var.Pos, Message: "cannot export a variable with more than 2^31 initial values"}
			}
			p.line("if :: %s <= %s -> %s = %s + %d :: skip fi;", name, p.literal(f.Hi-1<<k, false), name, name, 1<<k)
		}
	}
	var err error
	if p.Start.Allowed != p.True {
		err = p.dStep("", p.Model.Initially[0].Pos, p.True, (*body).fallBack)
		p.line("skip")
	}
	p.indent--
	p.line("};")
	return err
}

func (p *promela) command(label string, pos frontend.Pos, guard *term.Term, then func(*body)) error {
	p.note(where(pos) + ": " + label)
	return p.dStep(":: ", pos, guard, then)
}

func (p *promela) dStep(prefix string, pos frontend.Pos, guard *term.Term, then func(*body)) error {
	b := p.newBody(statements{
		assign: "%s = %s;", open: "if", when: ":: %s ->", orElse: ":: else ->", finish: "fi;",
		loop: "do :: %s ->", endLoop: ":: else -> break od; skip;", nothing: "skip;", fail: p.fail,
	})
	quick, rest := p.splitGuard(guard)
	start := p.out.Len()
	p.line("%sd_step { %s ->", prefix, p.truth(quick))
	p.indent += 2
	b.provided(rest, func() { then(b) })
	p.indent -= 2
	p.line("   };")
	p.temporaries = max(p.temporaries, len(b.temporaries))
	if bytes.Count(p.out.Bytes()[start:], []byte("\n")) > maxDStep {
		return &frontend.Error{Pos: pos, Message: fmt.Sprintf("cannot export this to promela: it takes more than the %d statements that Spin allows in one step", maxDStep)}
	}
	return p.checkSize(pos)
}
