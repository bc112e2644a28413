package export

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// maxOutput is far more than any peer can compile.
const maxOutput = 128 << 20

// A syntax is how a target writes expressions.
type syntax struct {
	comment   string // a format
	yes, no   string // "" where truth values are numbers
	choice    [4]string
	operators map[operator]string // those that differ from C
}

var (
	cOperators = map[operator]string{
		opAnd: "&&", opOr: "||", opEq: "==", opLt: "<", opAdd: "+", opSub: "-", opMul: "*",
		opDiv: "/", opMod: "%", opBitAnd: "&", opBitOr: "|", opBitXor: "^",
	}
	syntaxes = map[Target]syntax{
		Promela: {comment: "/* %s */", choice: [4]string{"(", " -> ", " : ", ")"}},
		Murphi: {
			comment: "-- %s", yes: "true", no: "false", choice: [4]string{"(", " ? ", " : ", ")"},
			operators: map[operator]string{opAnd: "&", opOr: "|", opEq: "="},
		},
		SMV: {
			comment: "-- %s", yes: "TRUE", no: "FALSE", choice: [4]string{"case ", " : ", "; TRUE : ", "; esac"},
			operators: map[operator]string{opAnd: "&", opOr: "|", opEq: "=", opMod: "mod"},
		},
	}
)

// A printer writes lines and expressions.
type printer struct {
	*system
	syntax
	to     Target
	out    *bytes.Buffer
	indent int

	names       names
	identifiers []string         // of the cells
	arrays      []*array         // that hold the cells, if they have no variables of their own
	named       map[*expr]string // terms that a variable or a definition holds
	widest      int              // the greatest magnitude of any value printed
}

func newPrinter(s *system, to Target) *printer {
	p := &printer{system: s, syntax: syntaxes[to], to: to, out: new(bytes.Buffer), names: names{}, named: map[*expr]string{}}
	for _, c := range s.model.Cells {
		prefix := "v"
		if c.Var == nil {
			prefix = "at"
		}
		p.identifiers = append(p.identifiers, p.names.fresh(prefix, c.Name))
	}
	return p
}

func (p *printer) line(format string, args ...any) {
	if format != "" {
		p.out.WriteString(strings.Repeat("  ", p.indent))
	}
	fmt.Fprintf(p.out, format+"\n", args...)
}

// lines prints text, indented by more levels.
func (p *printer) lines(more int, text string) {
	for line := range strings.Lines(text) {
		p.out.WriteString(strings.Repeat("  ", p.indent+more) + line)
	}
}

func (p *printer) remark(text string) string { return fmt.Sprintf(p.comment, plain(text)) }

func (p *printer) note(text string) { p.line("%s", p.remark(text)) }

// capture returns the lines that write prints, in place of printing them, from the left margin.
func (p *printer) capture(write func()) []byte {
	out, indent := p.out, p.indent
	defer func() { p.out, p.indent = out, indent }()
	p.out, p.indent = new(bytes.Buffer), 0
	write()
	return p.out.Bytes()
}

func checkSize(size int, pos frontend.Pos) error {
	if size > maxOutput {
		return &frontend.Error{Pos: pos, Message: fmt.Sprintf("cannot export: the output passes %d MB here", maxOutput>>20)}
	}
	return nil
}

// header says how to run the file, and what is not in it.
func (p *printer) header(usage ...string) {
	p.note("Exported by symabs.")
	for _, text := range usage {
		p.line(p.comment, text)
	}
	if !p.confirmed {
		p.note("This file rests on bounds for values or loops that a short search did not confirm. It checks them itself.")
	}
	for _, e := range Omitted(p.model, p.to) {
		p.note(where(e.Pos) + ": " + e.Message)
	}
	p.line("")
}

// declare prints a declaration for each cell that can have more than one value.
func (p *printer) declare(declaration func(cell int) string) {
	for _, i := range p.varying {
		p.line("%s  %s", declaration(i), p.remark(p.about(i)))
	}
}

// about names a cell, and the locations that its values stand for.
func (p *printer) about(cell int) string {
	c := p.model.Cells[cell]
	text := c.Name
	for k := 0; c.Var == nil && k < len(c.Agent.Locations) && len(text) <= maxText; k++ {
		text += fmt.Sprintf(", %d = %s", k, c.Agent.Locations[k].Name)
	}
	return text
}

// declared gives the type of a cell in Murphi, and the same with the inferred range in SMV.
func (p *printer) declared(cell int) string {
	c := p.model.Cells[cell]
	if c.Bool {
		return "boolean"
	} else if p.to == SMV {
		c.Lo, c.Hi = p.program.Cells[cell].Lo, p.program.Cells[cell].Hi
	}
	p.widest = max(p.widest, -c.Lo, c.Hi)
	return fmt.Sprintf("%d..%d", c.Lo, c.Hi)
}

func (p *printer) truth(t *expr) string { return p.text(t, true) }

// conjuncts writes the parts of a guard, for conjunction to join.
func (p *printer) conjuncts(guard *expr) []string {
	var texts []string
	for _, t := range conjunctsOf(guard) {
		if t != p.always {
			texts = append(texts, p.operand(t, true, t != guard && !isComparison(t)))
		}
	}
	return texts
}

func (p *printer) conjunction(conjuncts []string) string {
	if len(conjuncts) == 0 {
		return p.truth(p.always)
	}
	return strings.Join(conjuncts, " "+p.symbol(opAnd)+" ")
}

// text writes t as a truth value or as a number, without parentheses around the whole.
func (p *printer) text(t *expr, asBool bool) string { return p.operand(t, asBool, false) }

// operand is text, with parentheses if it is to be enclosed and an operator next to it could need them.
func (p *printer) operand(t *expr, asBool, enclose bool) string {
	var b strings.Builder
	p.print(&b, t, asBool, enclose)
	return b.String()
}

func (p *printer) print(b *strings.Builder, t *expr, asBool, enclose bool) {
	p.widest = max(p.widest, -t.lo, t.hi)
	name := p.named[t]
	switch {
	case t.op == opConst:
		b.WriteString(p.literal(t.value, asBool))
	case t.boolean && !asBool && p.yes != "":
		p.writeChoice(b, t, p.always, p.never, false)
	case name != "":
		b.WriteString(name)
	case t.op == opCell:
		b.WriteString(p.identifiers[t.value])
	case t.op == opIf:
		p.writeChoice(b, t.args[0], t.args[1], t.args[2], t.boolean)
	case enclose:
		b.WriteByte('(')
		p.writeOperation(b, t)
		b.WriteByte(')')
	default:
		p.writeOperation(b, t)
	}
}

func (p *printer) literal(v int, asBool bool) string {
	switch {
	case asBool && p.yes != "" && v != 0:
		return p.yes
	case asBool && p.yes != "":
		return p.no
	case v == math.MinInt32: // its magnitude is no 32-bit literal
		return "(-2147483647 - 1)"
	case v < 0:
		return mark + "(" + strconv.Itoa(v) + ")" + mark
	}
	return mark + strconv.Itoa(v) + mark
}

func (p *printer) writeChoice(b *strings.Builder, c, then, otherwise *expr, asBool bool) {
	for i, t := range []*expr{c, then, otherwise} {
		b.WriteString(p.choice[i])
		p.print(b, t, asBool || i == 0, true)
	}
	b.WriteString(p.choice[3])
}

func (p *printer) symbol(op operator) string { return cmp.Or(p.operators[op], cOperators[op]) }

func (p *printer) writeOperation(b *strings.Builder, t *expr) {
	symbol := p.symbol(t.op)
	if t.op == opNot {
		t = t.args[0]
		symbol = map[operator]string{opEq: "!=", opLt: ">="}[t.op]
		if symbol == "" || p.named[t] != "" {
			b.WriteByte('!')
			p.print(b, t, true, true)
			return
		}
	}
	logical := t.op == opAnd || t.op == opOr
	for i, arg := range t.args {
		if i > 0 {
			b.WriteString(" " + symbol + " ")
		}
		// In all three targets a comparison binds tighter than a connective, and sums run to the left.
		bare := logical && isComparison(arg) || i == 0 && t.op == opAdd && arg.op == opAdd
		p.print(b, arg, logical || t.op == opEq && t.args[0].boolean && t.args[1].boolean, !bare)
	}
}

func isComparison(t *expr) bool {
	if t.op == opNot {
		t = t.args[0]
	}
	return t.op == opEq || t.op == opLt
}
