package report

import (
	"cmp"
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

// A Row is what a Sweep reads of the Document of one run.
type Row struct {
	Properties       []rowProperty
	States, Stopped  string
	Fault            *Message
	Errors, Warnings []Message
	Stats            *Stats

	size     []int
	document []byte
	elapsed  time.Duration
	lost     string // why there is no document
}

type rowProperty struct {
	Name, States, Reason string
	Verdict              verdict.Verdict
	Values               []int
	Strict, Unbounded    []bool
	Assumes              []Message
}

// NewRow reads the JSON of a run. Lost may tell why it has none.
func NewRow(size []int, document []byte, elapsed time.Duration, lost error) *Row {
	r := &Row{size: size, document: document, elapsed: elapsed}
	if lost != nil {
		r.lost = lost.Error()
	} else if json.Unmarshal(document, r) != nil {
		r.lost = "the run ended with no answer"
	}
	return r
}

// Speaks reports whether the run has messages that its row does not give.
func (r *Row) Speaks() bool {
	return r.Errors != nil || r.Warnings != nil || r.Fault != nil || r.lost != "" ||
		slices.ContainsFunc(r.Properties, func(p rowProperty) bool { return p.Verdict == verdict.Unsupported || p.Verdict == verdict.Error })
}

func (r *Row) names() (all []string) {
	for _, p := range r.Properties {
		all = append(all, p.Name)
	}
	return all
}

// answer gives the verdict on a property in few letters.
func (r *Row) answer(name string) console.Span {
	i := slices.IndexFunc(r.Properties, func(p rowProperty) bool { return p.Name == name })
	if i < 0 {
		return console.Yellow.Of("?")
	}
	p := r.Properties[i]
	text := string(p.Verdict)
	switch p.Verdict {
	case verdict.Inconclusive:
		text = "?"
	case verdict.Value:
		text = cmp.Or(p.extremes(), "none")
	}
	if p.Assumes != nil {
		text += "*"
	}
	return verdictStyle(p.Verdict).Of(text)
}

func (p rowProperty) extremes() string {
	var values []string
	for i, value := range p.Values {
		switch text := strconv.Itoa(value); {
		case p.Unbounded != nil && p.Unbounded[i]:
			values = append(values, "unbounded")
		case p.Strict != nil && p.Strict[i]:
			values = append(values, "near "+text)
		default:
			values = append(values, text)
		}
	}
	return strings.Join(values, ",")
}

// states gives the count, or the most states of a model that decided a property.
func (r *Row) states() string {
	most, _ := new(big.Int).SetString(r.States, 10)
	for _, p := range r.Properties {
		if n, ok := new(big.Int).SetString(p.States, 10); ok && (most == nil || n.Cmp(most) > 0) {
			most = n
		}
	}
	if most == nil {
		return ""
	}
	return Count(most)
}

// remark explains the marks of a row.
func (r *Row) remark() string {
	var remarks []string
	if r.Stats != nil {
		remarks = append(remarks, r.Stats.PeakBytes.String())
	}
	if r.Fault != nil {
		remarks = append(remarks, "a fault is reachable")
	}
	for _, p := range r.Properties {
		if p.Assumes != nil {
			remarks = append(remarks, "* unless the fault at "+p.Assumes[0].pos().String()+" occurs")
		}
		if p.Verdict == verdict.Inconclusive && r.Stopped == "" {
			remarks = append(remarks, "? "+p.Reason)
		}
	}
	if stop := map[string]string{"time": "out of time", "memory": "out of memory", "interrupt": "interrupted"}[r.Stopped] + r.lost; stop != "" {
		remarks = append(remarks, stop)
	}
	return strings.Join(slices.Compact(remarks), "; ")
}
