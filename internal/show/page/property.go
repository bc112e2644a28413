package page

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// A property is a result with its parts put in words.
type property struct {
	verdict.Result
	Basis    string
	Saving   string
	Elapsed  string
	Answers  []string // of a sup or inf query
	Cautions []string
	Likeness *report.Likeness
	Playbook *report.Playbook
}

func propertyOf(result verdict.Result, r Report) property {
	p := property{Result: result, Basis: basis(result, r.Abstractions) + report.Proviso(result), Elapsed: report.Duration(result.Time)}
	p.Likeness, p.Playbook = report.NewLikeness(r.Model, result), report.NewPlaybook(r.Model, result)
	if result.DecidedOn == verdict.May || result.DecidedOn == verdict.Must {
		p.Saving = saving(result.States, r.Concrete)
	}
	if result.Verdict == verdict.Value {
		p.Answers = report.Extremes(result, " of ")
	}
	for _, w := range result.Warnings {
		if w.Pos != (frontend.Pos{}) {
			w.Message = w.Pos.String() + ": " + w.Message
		}
		p.Cautions = append(p.Cautions, w.Message)
	}
	return p
}

func basis(result verdict.Result, abstractions []string) string {
	verb := "found"
	switch result.Verdict {
	case verdict.True:
		verb = "proved"
	case verdict.False:
		verb = "refuted"
	case verdict.Inconclusive, verdict.Unsupported:
		return "not decided"
	case verdict.Error:
		return "the model or the property has a fault"
	}
	return verb + " " + report.Basis(result, abstractions, "the abstraction found", "path")
}

// saving compares an abstract model's states with the concrete model's, if both are known.
func saving(abstract, concrete *big.Int) string {
	if abstract == nil || concrete == nil || abstract.Sign() == 0 {
		return ""
	}
	if abstract.Cmp(concrete) >= 0 {
		return "no fewer than the concrete " + countText(concrete)
	}
	times := countText(new(big.Int).Quo(concrete, abstract))
	if ratio, _ := new(big.Rat).SetFrac(concrete, abstract).Float64(); ratio < 2 {
		return fmt.Sprintf("%.0f%% fewer than the concrete %s", math.Floor(100-100/ratio), countText(concrete))
	} else if ratio < 100 {
		times = fmt.Sprintf("%.1f", ratio)
	}
	return times + " times fewer than the concrete " + countText(concrete)
}

// countText spells a count, with its power of ten written out.
func countText(n *big.Int) string { return strings.Replace(report.Count(n), "e", " × 10^", 1) }

// sentence makes one of a remark that starts with a word of ours, never with a name.
func sentence(remark string) string { return strings.ToUpper(remark[:1]) + remark[1:] + "." }

type tally struct {
	Verdict verdict.Verdict
	N       int
}

func tallies(results []verdict.Result) (all []tally) {
	counts := map[verdict.Verdict]int{}
	for _, r := range results {
		counts[r.Verdict]++
	}
	for _, v := range []verdict.Verdict{verdict.True, verdict.False, verdict.Error, verdict.Inconclusive, verdict.Unsupported, verdict.Value} {
		if counts[v] > 0 {
			all = append(all, tally{v, counts[v]})
		}
	}
	return all
}
