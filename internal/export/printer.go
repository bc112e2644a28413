package export

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/ground"
	"github.com/symabs/symabs/internal/export/term"
)

// maxOutput is far more than any peer can compile.
const maxOutput = 128 << 20

// A syntax is how a target writes expressions.
type syntax struct {
	comment   string // a format
	yes, no   string // "" where truth values are numbers
	choice    [4]string
	operators map[term.Op]string // those that differ from C
}

var (
	cOperators = map[term.Op]string{
		term.And: "&&", term.Or: "||", term.Eq: "==", term.Lt: "<", term.Add: "+", term.Sub: "-", term.Mul: "*",
		term.Div: "/", term.Mod: "%", term.BitAnd: "&", term.BitOr: "|", term.BitXor: "^",
	}
	syntaxes = map[Target]syntax{
		Promela: {comment: "/* %s */", choice: [4]string{"(", " -> ", " : ", ")"}},
		Murphi: {
			comment: "-- %s", yes: "true", no: "false", choice: [4]string{"(", " ? ", " : ", ")"},
			operators: map[term.Op]string{term.And: "&", term.Or: "|", term.Eq: "="},
		},
		SMV: {
			comment: "-- %s", yes: "TRUE", no: "FALSE", choice: [4]string{"case ", " : ", "; TRUE : ", "; esac"},
			operators: map[term.Op]string{term.And: "&", term.Or: "|", term.Eq: "=", term.Mod: "mod"},
		},
	}
)

// A printer writes lines and expressions.
type printer struct {
	*ground.System
	syntax
	to     Target
	out    *bytes.Buffer
	indent int

	names  names
	cells  []string              // identifiers
	arrays []*array              // that hold the cells, if they have no variables of their own
	named  map[*term.Term]string // terms that a variable or a definition holds
	widest int                   // the greatest magnitude of any value printed
}

func newPrinter(s *ground.System, to Target) *printer {
	p := &printer{System: s, syntax: syntaxes[to], to: to, out: new(bytes.Buffer), names: names{}, named: map[*term.Term]string{}}
	for _, c := range s.Model.Cells {
		prefix := "v"
		if c.Var == nil {
			prefix = "at"
		}
		p.cells = append(p.cells, p.names.fresh(prefix, c.Name))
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
	for _, e := range Omitted(p.Model, p.to) {
		p.note(where(e.Pos) + ": " + e.Message)
	}
	p.line("")
}

// declare prints a declaration for each cell that can have more than one value.
func (p *printer) declare(declaration func(cell int) string) (count int) {
	for i, c := range p.Model.Cells {
		if c.Lo == c.Hi {
			continue
		}
		count++
		p.line("%s  %s", declaration(i), p.remark(p.about(i)))
	}
	return count
}

// about names a cell, and the locations that its values stand for.
func (p *printer) about(cell int) string {
	c := p.Model.Cells[cell]
	text := c.Name
	for k := 0; c.Var == nil && k < len(c.Agent.Locations) && len(text) <= maxText; k++ {
		text += fmt.Sprintf(", %d = %s", k, c.Agent.Locations[k].Name)
	}
	return text
}

// rangeOf gives the type of a term in Murphi and SMV.
func (p *printer) rangeOf(t *term.Term) string {
	if t.Bool {
		return "boolean"
	}
	p.widest = max(p.widest, -t.Lo, t.Hi)
	return fmt.Sprintf("%d..%d", t.Lo, t.Hi)
}

func (p *printer) truth(t *term.Term) string { return p.expr(t, true) }

// conjuncts writes the parts of a guard, for conjunction to join.
func (p *printer) conjuncts(guard *term.Term) []string {
	var texts []string
	for _, t := range term.Conjuncts(guard) {
		var b strings.Builder
		if t != p.True {
			p.write(&b, t, true, t != guard && !isComparison(t))
			texts = append(texts, b.String())
		}
	}
	return texts
}

func (p *printer) conjunction(conjuncts []string) string {
	if len(conjuncts) == 0 {
		return p.truth(p.True)
	}
	return strings.Join(conjuncts, " "+p.operator(term.And)+" ")
}

// expr writes t as a truth value or as a number, without parentheses around the whole.
func (p *printer) expr(t *term.Term, asBool bool) string {
	var b strings.Builder
	p.write(&b, t, asBool, false)
	return b.String()
}

// operand is expr with parentheses where an operator next to it could need them.
func (p *printer) operand(t *term.Term, asBool bool) string {
	var b strings.Builder
	p.write(&b, t, asBool, true)
	return b.String()
}

func (p *printer) write(b *strings.Builder, t *term.Term, asBool, enclose bool) {
	p.widest = max(p.widest, -t.Lo, t.Hi)
	name := p.named[t]
	switch {
	case t.Op == term.Const:
		b.WriteString(p.literal(t.Value, asBool))
	case t.Bool && !asBool && p.yes != "":
		p.writeChoice(b, t, p.True, p.False, false)
	case name != "":
		b.WriteString(name)
	case t.Op == term.Cell:
		b.WriteString(p.cells[t.Value])
	case t.Op == term.If || t.Op == term.Clamp:
		p.writeChoice(b, t.Args[0], t.Args[1], t.Args[2], t.Bool)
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

func (p *printer) writeChoice(b *strings.Builder, c, then, otherwise *term.Term, asBool bool) {
	for i, t := range []*term.Term{c, then, otherwise} {
		b.WriteString(p.choice[i])
		p.write(b, t, asBool || i == 0, true)
	}
	b.WriteString(p.choice[3])
}

func (p *printer) operator(op term.Op) string { return cmp.Or(p.operators[op], cOperators[op]) }

func (p *printer) writeOperation(b *strings.Builder, t *term.Term) {
	operator := p.operator(t.Op)
	if t.Op == term.Not {
		t = t.Args[0]
		operator = map[term.Op]string{term.Eq: "!=", term.Lt: ">="}[t.Op]
		if operator == "" || p.named[t] != "" {
			b.WriteByte('!')
			p.write(b, t, true, true)
			return
		}
	}
	logical := t.Op == term.And || t.Op == term.Or
	for i, arg := range t.Args {
		if i > 0 {
			b.WriteString(" " + operator + " ")
		}
		// In all three targets a comparison binds tighter than a connective, and sums run to the left.
		bare := logical && isComparison(arg) || i == 0 && t.Op == term.Add && arg.Op == term.Add
		p.write(b, arg, logical || t.Op == term.Eq && t.Args[0].Bool && t.Args[1].Bool, !bare)
	}
}

func isComparison(t *term.Term) bool {
	if t.Op == term.Not {
		t = t.Args[0]
	}
	return t.Op == term.Eq || t.Op == term.Lt
}
