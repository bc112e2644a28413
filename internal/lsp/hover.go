package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/xref"
	"github.com/symabs/symabs/symbolic"
)

// What a hover may spend on the engine's ranges, once for each version of a model.
const (
	layoutTime   = time.Second
	layoutMemory = 256 << 20
)

// hover is plain text, so that nothing in a model is taken for markup.
func (q *question) hover() any {
	a := q.analysis()
	sym := a.index.Names[q.word.pos]
	if sym == nil {
		return nil
	}
	lines := describe(sym)
	if sym.Kind == xref.Variable {
		if s, ok := q.inferred(a)[sym.Pos]; ok {
			lines = append(lines, s.String())
		}
	}
	return hoverResult{markup{"plaintext", strings.Join(lines, "\n")}, q.word.span}
}

func describe(sym *xref.Symbol) []string {
	lines := slices.Clone(sym.Declarations)
	if len(lines) == 0 {
		lines = append(lines, sym.Name)
	}
	lines = append(lines, string(sym.Kind))
	switch values := strings.Join(sym.Values, ", "); {
	case values == "":
	case sym.Kind == xref.Process:
		lines = append(lines, "agents: "+values)
	case len(sym.Values) > 1:
		lines = append(lines, "values, by agent: "+values)
	default:
		lines = append(lines, "value: "+values)
	}
	if sym.Extent.Scalars > 0 {
		lines = append(lines, "declared: "+spell(sym.Extent))
	}
	if sym.Sketched && sym.Kind != xref.Location {
		lines = append(lines, "the system does not use this process, so what depends on a parameter is only an example")
	}
	return lines
}

func spell(e xref.Extent) string {
	text := fmt.Sprintf("%d..%d, %d bits", e.Lo, e.Hi, e.Bits)
	if e.Bits == 1 {
		text = strings.TrimSuffix(text, "s")
	}
	if e.Scalars > 1 {
		text += fmt.Sprintf(" for %d scalars", e.Scalars)
	}
	return text
}

// storage is how the engine stores a variable, in the agent where it needs the most.
type storage struct {
	xref.Extent
	assumed bool
}

func (s storage) String() string {
	if s.assumed {
		return "assumed, until a search widens it: " + spell(s.Extent)
	}
	return "inferred: " + spell(s.Extent)
}

// inferred gives the storage of each variable by the place of its declaration. It gives none if
// the model has an error, or is too much for the budget.
func (q *question) inferred(a *analysis) map[xref.Pos]storage {
	if !a.laidOut {
		a.laidOut = true
		ctx, cancel := context.WithTimeout(context.WithoutCancel(q.ctx), layoutTime)
		defer cancel()
		a.inferred, _ = await(ctx, q.client, func() map[xref.Pos]storage { return layout(ctx, a.inputs) })
	}
	return a.inferred
}

func layout(ctx context.Context, in inputs) map[xref.Pos]storage {
	model, err := in.load()
	if err != nil {
		return nil
	}
	slots, err := symbolic.Layout(ctx, model, symbolic.Options{MaxMemory: layoutMemory})
	if err != nil {
		return nil
	}
	byVar := map[*frontend.Var]storage{}
	for _, slot := range slots {
		if v := model.Cells[slot.Cell].Var; v != nil {
			cell := xref.Extent{Lo: slot.Lo, Hi: slot.Hi, Scalars: 1, Bits: slot.Bits}
			byVar[v] = storage{byVar[v].Plus(cell), byVar[v].assumed || slot.Assumed}
		}
	}
	byPos := map[xref.Pos]storage{}
	for v, s := range byVar {
		others := byPos[xref.Pos(v.Pos)]
		byPos[xref.Pos(v.Pos)] = storage{others.Or(s.Extent), others.assumed || s.assumed}
	}
	return byPos
}
