package frontend

import (
	"cmp"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/xref"
)

// facts are what one instance makes of a declaration.
type facts struct {
	kind               xref.Kind
	declaration, value string
	extent             xref.Extent
}

// learn adds to an entry. A new kind overrules the old, as when a parameter proves to be a variable.
func (s *survey) learn(sym *xref.Symbol, f facts) {
	switch {
	case sym.Kind != xref.Broken && (f.kind == xref.Broken || s.sketching && !sym.Sketched),
		sym.Kind == xref.Bound && f.kind == xref.Constant:
		return
	case sym.Kind != f.kind:
		sym.Kind, sym.Declarations, sym.Values, sym.Extent = f.kind, nil, nil, xref.Extent{}
	}
	sym.Declarations.Add(f.declaration)
	sym.Values.Add(f.value)
	sym.Extent = sym.Extent.Or(f.extent)
}

func (r *resolver) factsOf(name string, sym *symbol) facts {
	switch {
	case sym.unusable != "":
		return facts{kind: xref.Unusable, declaration: sym.unusable.noun() + " " + name}
	case sym.typ != nil && sym.typ.unusable != "":
		return facts{kind: xref.Type, declaration: "typedef " + sym.typ.unusable.noun() + " " + name}
	case sym.typ != nil:
		return typed(xref.Type, "typedef "+sym.typ.prefixes(), sym.typ.Type, name)
	case sym.function != nil:
		return facts{kind: xref.Function, declaration: sym.function.signature()}
	case sym.value != nil:
		return r.valueFacts(name, sym)
	}
	return facts{kind: xref.Broken}
}

func (r *resolver) valueFacts(name string, sym *symbol) facts {
	e := sym.value
	d := declared{Type: e.Type, constant: sym.readOnly && !holdsChannels(e.Type)}
	kind, values := xref.Constant, []int{e.Value}
	switch v := e.Var; {
	case e.Op == OpConst:
	case e.Op != OpVar, v.Pos != sym.pos, v.Storage == Reference:
		kind, name = xref.Reference, "&"+name
	case v.Storage == Constant:
		values = v.Values
	case v.Storage == State:
		kind, d.meta = xref.Variable, isScalar(element(v.Type)) && r.model.Cells[v.Base].Meta
	case v.Storage == Channels:
		c := r.model.Channels[v.Base]
		kind, d.urgent, d.broadcast = xref.Channel, c.Urgent, c.Broadcast
	case v.Storage == Clocks:
		kind = xref.Clock
	case v.Storage == Selected:
		kind, d.constant = xref.Bound, false
	default:
		kind = xref.Local
	}
	f := typed(kind, d.prefixes(), d.Type, name)
	if kind == xref.Constant {
		f.value = r.spellValue(d.Type, values, spellDepth)
	}
	return f
}

func typed(kind xref.Kind, prefixes string, t *Type, name string) facts {
	return facts{kind: kind, declaration: prefixes + spellDeclaration(t, name, spellDepth), extent: extentOf(t)}
}

func extentOf(t *Type) (all xref.Extent) {
	switch {
	case t.Kind == Array:
		all = extentOf(t.Elem)
		all.Scalars, all.Bits = all.Scalars*count(t), all.Bits*count(t)
	case isScalar(t) && t != stringType:
		all = xref.Extent{Lo: t.Lo, Hi: t.Hi, Scalars: 1, Bits: bits.Len(uint(t.Hi - t.Lo))}
	}
	for _, f := range t.Fields {
		all = all.Plus(extentOf(f.Type))
	}
	return all
}

func (d declared) prefixes() string {
	word := func(set bool, text string) string {
		if set {
			return text + " "
		}
		return ""
	}
	return word(d.constant, "const") + word(d.meta, "meta") + word(d.urgent, "urgent") + word(d.broadcast, "broadcast")
}

// A type or a value is spelt out so deep and so long, and then "..." stands for the rest.
const spellDepth, spellLength = 2, 12

// spellParts joins the first few of n parts.
func spellParts(n, depth int, between string, spell func(int) string) string {
	var parts []string
	for i := range n {
		if i == spellLength || depth == 0 {
			parts = append(parts, "...")
			break
		}
		parts = append(parts, spell(i))
	}
	return strings.Join(parts, between)
}

func spellDeclaration(t *Type, name string, depth int) string {
	for ; t.Kind == Array; t = t.Elem {
		if t.Enum != nil && t.Enum.Name != "" {
			name += "[" + t.Enum.Name + "]"
		} else if t.Lo == 0 {
			name += fmt.Sprintf("[%d]", count(t))
		} else {
			name += fmt.Sprintf("[int[%d,%d]]", t.Lo, t.Hi)
		}
	}
	switch {
	case t == stringType:
		return "string " + name
	case t == plainInt, t == intType:
		return "int " + name
	case t.Enum != nil:
		return t.Enum.describe() + " " + name
	case t.Kind == Int:
		return fmt.Sprintf("int[%d,%d] %s", t.Lo, t.Hi, name)
	case t.Kind == Struct:
		field := func(i int) string { return spellDeclaration(t.Fields[i].Type, t.Fields[i].Name, depth-1) + ";" }
		return "struct { " + spellParts(len(t.Fields), depth, " ", field) + " } " + name
	}
	return map[Kind]string{Void: "void ", Bool: "bool ", Chan: "chan ", Clock: "clock "}[t.Kind] + name
}

func (r *resolver) spellValue(t *Type, values []int, depth int) string {
	switch {
	case t.Kind == Array:
		return "{" + spellParts(count(t), depth, ", ", func(i int) string { return r.spellValue(t.Elem, values[i*t.Elem.Size:], depth-1) }) + "}"
	case t.Kind == Struct:
		return "{" + spellParts(len(t.Fields), depth, ", ", func(i int) string {
			return r.spellValue(t.Fields[i].Type, values[t.Fields[i].Offset:], depth-1)
		}) + "}"
	case t.Kind == Bool:
		return strconv.FormatBool(values[0] != 0)
	case t == stringType:
		for text, number := range r.strings {
			if number == values[0] {
				return text
			}
		}
	}
	return strconv.Itoa(values[0])
}

// signature is empty until the head of f has been resolved.
func (f *function) signature() string {
	if f.Result == nil {
		return ""
	}
	params := mapped(f.Params, func(v *Var) string {
		name := v.Name
		if v.Storage == Reference {
			name = "&" + name
		}
		return declared{constant: f.constant[v] && !holdsChannels(v.Type)}.prefixes() + spellDeclaration(v.Type, name, 1)
	})
	return spellDeclaration(f.Result, f.Name, 1) + "(" + strings.Join(params, ", ") + ")"
}

// describeProcesses comes last, when their parameters and their agents are known.
func (r *resolver) describeProcesses() {
	r.survey.sketching = false
	for name, p := range r.processes {
		params := mapped(p.params, func(param *syntax.Param) string {
			return cmp.Or(append(r.survey.symbol(at(param.Name.Pos), param.Name.Text).Declarations, param.Name.Text)...)
		})
		sym := r.processEntry(name)
		sym.Kind, sym.Sketched = xref.Process, false
		sym.Declarations.Add("process " + name + "(" + strings.Join(params, ", ") + ")")
		for _, in := range r.instances[name] {
			sym.Values.Add(in.Name)
		}
	}
}
