package tree

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// Subformulas returns f and all that is below it, operators first and a shared operand once. f may be nil.
func Subformulas(f *frontend.Formula) (all []*frontend.Formula) {
	seen := map[*frontend.Formula]bool{}
	var visit func(*frontend.Formula)
	visit = func(f *frontend.Formula) {
		if f == nil || seen[f] {
			return
		}
		seen[f], all = true, append(all, f)
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(f)
	return all
}

// GroupOperators names the operators of knowledge and the coalitions in f, each kind once. f may be nil.
func GroupOperators(f *frontend.Formula) (names []string) {
	for _, part := range Subformulas(f) {
		name := groupOperators[part.Op]
		if part.Op == frontend.EachKnows && len(part.Group) == 1 {
			name = "K"
		}
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

var groupOperators = map[frontend.Connective]string{
	frontend.EachKnows: "EK", frontend.DistributedKnowledge: "DK", frontend.CommonKnowledge: "CK", frontend.CanEnforce: "<<…>>",
}
