package unparse

import (
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

var readings = [...]string{frontend.Uniform: "", frontend.Subjective: ": subjective", frontend.Perfect: ": perfect"}

// ofGroup prints knowledge or a coalition. K comes out as EK, which no function can be taken for.
func (p *printer) ofGroup(f *frontend.Formula) string {
	if f.Op == frontend.CanEnforce {
		return "<<" + p.agents(f.Group) + readings[f.Information] + ">> " + p.operands(f.Args)[0]
	}
	return connectives[f.Op] + "({" + p.agents(f.Group) + "}, " + p.formula(f.Args[0]) + ")"
}

func (p *printer) agents(group []*frontend.Agent) string {
	names := make([]string, len(group))
	for i, a := range group {
		names[i] = p.instances[a.Index]
	}
	return strings.Join(names, ", ")
}

// observation prints the item for what an agent sees beside its own cells, or "" if that is nothing.
func (p *printer) observation(a *frontend.Agent) string {
	var seen []string
	for _, i := range tree.Foreign(p.model, a) {
		if cell := p.model.Cells[i]; cell.Var == nil {
			seen = append(seen, p.instances[cell.Agent.Index])
		} else {
			seen = append(seen, plain(p.expr(tree.Scalar(cell.Var, i-cell.Var.Base))))
		}
	}
	if seen == nil {
		return ""
	}
	return "observe " + p.instances[a.Index] + ": " + strings.Join(seen, ", ") + ";\n"
}
