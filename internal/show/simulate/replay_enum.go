package simulate

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/tracefile"
)

// numberOf gives the number that a saved value stands for, in a variable of enum, which may be nil.
func numberOf(saved tracefile.Value, enum *frontend.Enum) int {
	if enum == nil || saved.Word == "" {
		return saved.Number
	}
	return slices.Index(enum.Constants, saved.Word)
}

// unknownConstant objects to a saved name that enum does not have. It is empty for anything else.
func unknownConstant(saved tracefile.Value, enum *frontend.Enum) string {
	if saved.Word == "" || numberOf(saved, enum) >= 0 {
		return ""
	}
	return fmt.Sprintf("the trace has %s for %s, whose values are %s", saved.Word, saved.Name, report.List(enum.Constants))
}

// unknownChoice is unknownConstant for what a move selects.
func unknownChoice(agent *frontend.Agent, move tracefile.Move) string {
	for _, e := range agent.Edges {
		if agent.Locations[e.From].Name != move.From || agent.Locations[e.To].Name != move.To {
			continue
		}
		for _, v := range e.Select {
			if i := slices.IndexFunc(move.Select, func(saved tracefile.Value) bool { return saved.Name == v.Name }); i >= 0 {
				if why := unknownConstant(move.Select[i], v.Type.Enum); why != "" {
					return why
				}
			}
		}
	}
	return ""
}
