package paper

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/symbolic"
)

// Solve loads, checks and counts an entry in this process. Most entries take less time than it
// takes to start another.
func (e Entry) Solve(ctx context.Context) (sweep.Result, error) {
	began, r := time.Now(), sweep.Result{Cell: e.Cell(), Status: sweep.Done}
	m, err := frontend.Load([]string{"examples/postal.mas"}, frontend.Options{Defines: map[string]int{"NV": e.Voters, "NC": e.Candidates}})
	if err != nil {
		return r, err
	}
	asked := slices.DeleteFunc(slices.Clone(m.Properties), func(p *frontend.Property) bool { return p.Name != r.Property })
	o := abstraction.Options{
		Side: map[string]abstraction.Side{"may": abstraction.May, "must": abstraction.Must}[r.Side],
		Use:  slices.DeleteFunc(slices.Clone(m.Abstractions), func(a *frontend.Abstraction) bool { return !strings.Contains(r.Abstract, a.Name) }),
	}
	results := symbolic.Check(ctx, m, asked, o.Engine)
	if len(o.Use) > 0 {
		results = abstraction.Check(ctx, m, asked, o)
	}
	for result, err := range results {
		switch {
		case err != nil, result.States != nil:
		case len(o.Use) > 0:
			result.States, err = abstraction.Count(ctx, m, o)
		default:
			result.States, err = symbolic.Count(ctx, m, o.Engine)
		}
		if err != nil {
			return r, err
		}
		r.Verdict, r.States = string(result.Verdict), result.States.String()
	}
	r.Seconds = time.Since(began).Seconds()
	return r, nil
}
