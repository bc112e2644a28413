package export

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

const (
	// panVector is the size of a state that pan allows unless it is told of more.
	panVector = 1024
	// maxOptimised is the size of a file past which optimising pan would take minutes.
	maxOptimised = 200 << 10
)

// promela writes one process that loops over d_steps, so that Spin stores no state between two
// steps and no program counter that varies.
type promela struct {
	*printer
	temporaries int
	flags       []string // declarations of the variables that name what an assertion reports
	raised      map[alarm]string
}

func writePromela(out *printer) error {
	p := &promela{printer: out, raised: map[alarm]string{}}
	properties, alarms := p.invariants()
	options, err := p.families(slices.Concat(p.rules, alarms), func(r rule) command {
		return p.command(r.label, r.pos, r.guard, func(b *body) { b.perform(r) })
	})
	if err != nil {
		return err
	}
	for _, i := range properties {
		flag := p.flag("property", i.Name, where(i.Pos))
		check := p.command("property "+i.Name, i.Pos, p.not(i.holds), func(b *body) { b.line("assert(%s);", flag) })
		options = append(options, family{command: check, size: 1})
	}
	process := p.capture(func() { err = p.process(options) })
	if err != nil {
		return err
	}
	variables := p.capture(func() { p.variables(options) })
	p.header(p.usage(len(variables)+len(process)), "Without -o2, Spin leaves variables that are never read out of the state.")
	p.out.Write(variables)
	p.out.Write(process)
	return nil
}

// usage returns the command that checks a file of the given size.
func (p *promela) usage(size int) string {
	flags := "-O2 -DSAFETY -DNOREDUCE -DSC"
	if size > maxOptimised {
		flags = strings.Replace(flags, "-O2", "-O0", 1)
	}
	vector := 64 // for pan's own fields, pick and the process
	for _, cell := range p.varying {
		_, bytes := promelaType(p.model.Cells[cell])
		vector += 2 * bytes // with its padding, at worst
	}
	if vector > panVector {
		flags += fmt.Sprintf(" -DVECTORSZ=%d", vector)
	}
	return "spin -o2 -a FILE && cc " + flags + " -o pan pan.c && ./pan"
}

func (p *promela) variables(options []family) {
	first := func(cell int) string { return p.literal(p.start.first[cell], false) }
	if p.arrays == nil {
		p.declare(func(cell int) string { return fmt.Sprintf("%s = %s;", p.variable(cell), first(cell)) })
	}
	p.declareArrays(func(a *array) string {
		values := make([]string, len(a.cells))
		for i, cell := range a.cells {
			values[i] = fmt.Sprint(p.start.first[cell])
		}
		if slices.Min(values) == slices.Max(values) {
			return fmt.Sprintf("%s %s[%d] = %s;", a.element, a.name, len(a.cells), first(a.cells[0]))
		}
		return fmt.Sprintf("%s %s[%d] = {%s};", a.element, a.name, len(a.cells), strings.Join(values, ", "))
	})
	p.line("")
	if slices.ContainsFunc(options, func(f family) bool { return f.size > 1 }) {
		p.line("int pick;  %s", p.remark("chooses among steps that differ only in numbers, and is 0 between steps"))
	}
	columns := 0
	for _, f := range options {
		columns = max(columns, len(f.columns))
	}
	for i := range columns {
		p.line("hidden int k%d;", i)
	}
	for i := range p.temporaries {
		p.line("hidden int t%d;", i)
	}
	for _, flag := range p.flags {
		p.line("%s", flag)
	}
	p.line("")
}

// variable declares a cell with the smallest type that holds it.
func (p *promela) variable(cell int) string {
	c, name := p.model.Cells[cell], p.identifiers[cell]
	switch {
	case c.Lo >= 0 && c.Hi <= 1:
		return "bit " + name
	case c.Lo >= 0 && c.Hi < 1<<30:
		return fmt.Sprintf("unsigned %s : %d", name, bits.Len(uint(c.Hi)))
	}
	whole, _ := promelaType(c)
	return whole + " " + name
}

// promelaType returns the smallest type of whole bytes that holds a cell.
func promelaType(c frontend.Cell) (name string, bytes int) {
	switch {
	case c.Lo >= 0 && c.Hi <= math.MaxUint8:
		return "byte", 1
	case c.Lo >= math.MinInt16 && c.Hi <= math.MaxInt16:
		return "short", 2
	}
	return "int", 4
}

// flag returns a variable that is always false. Spin prints its name when an assertion of it fails.
func (p *promela) flag(prefix, name, about string) string {
	name = p.names.fresh(prefix, name)
	p.flags = append(p.flags, fmt.Sprintf("hidden byte %s;  %s", name, p.remark(about)))
	return name
}

func (p *promela) fail(a alarm) string {
	if a.when = nil; p.raised[a] == "" {
		p.raised[a] = p.flag(a.kind, fmt.Sprintf("line %d %s", a.pos.Line, a.message), where(a.pos))
	}
	return fmt.Sprintf("assert(%s);", p.raised[a])
}

func (p *promela) process(options []family) error {
	p.line("active proctype model() {")
	p.indent++
	if err := p.chooseStart(); err != nil {
		return err
	}
	p.line("end: do")
	nested := len(options) > maxCommands // Spin's parser has a stack for the options of one choice
	for part := range slices.Chunk(options, maxCommands) {
		if nested {
			p.line(":: if")
		}
		for _, f := range part {
			p.option(f)
		}
		if nested {
			p.line("fi")
		}
	}
	if len(options) == 0 {
		p.line(":: false")
	}
	p.line("od")
	p.indent--
	p.line("}")
	return nil
}

// chooseStart chooses among the initial states. Spin stores the state before the choice as well.
func (p *promela) chooseStart() error {
	if len(p.start.free) == 0 {
		return nil
	}
	p.note("The choice of an initial state: Spin counts one state more than the model has.")
	p.line("atomic {")
	p.indent++
	for _, f := range p.start.free {
		if f.hi-f.lo > math.MaxInt32 {
			return &frontend.Error{Pos: p.model.Cells[f.cell].Var.Pos, Message: "cannot export a variable with more than 2^31 initial values"}
		}
		if f.lo != p.start.first[f.cell] {
			p.line("%s = %s;", p.identifiers[f.cell], p.literal(f.lo, false))
		}
		p.pick(p.identifiers[f.cell], f.lo, f.hi)
	}
	if p.start.allowed != p.always {
		p.indivisibly("", "1", p.command("", frontend.Pos{}, p.always, (*body).fallBack).body)
	}
	p.line("skip")
	p.indent--
	p.line("};")
	return nil
}
