package lsp

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/internal/xref"
)

// completion writes the cursor's name over the word, and asks the resolver what it could see there.
// The editor picks out those that fit what has been typed.
func (q *question) completion() any {
	items := []completionItem{}
	if typed := q.text[q.word.from:q.word.to]; typed != "" && '0' <= typed[0] && typed[0] <= '9' {
		return items
	}
	in := q.view.inputs(q.draft)
	own := &in[len(in)-1]
	own.Data = slices.Concat(own.Data[:q.word.from], []byte(xref.Cursor), own.Data[q.word.to:])
	for i, sym := range xref.Build(q.ctx, in).Offers {
		item := completionItem{Label: sym.Name, Kind: itemKind(sym.Kind), SortText: fmt.Sprintf("%07d", i)}
		if len(sym.Declarations) > 0 {
			item.Detail = sym.Declarations[0]
		}
		items = append(items, item)
	}
	return items
}

// itemKind chooses among the protocol's icons.
func itemKind(kind xref.Kind) int {
	const function, field, variable, class, enumMember, constant, structure, event = 3, 5, 6, 7, 20, 21, 22, 23
	switch kind {
	case xref.Function:
		return function
	case xref.Field:
		return field
	case xref.Process:
		return class
	case xref.Location:
		return enumMember
	case xref.Constant:
		return constant
	case xref.Type:
		return structure
	case xref.Channel:
		return event
	}
	return variable
}
