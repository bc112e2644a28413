package report

import (
	"bytes"
	"encoding/json"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

// A Document is the one object that --json prints. Counts are strings, because they outgrow the
// numbers of most JSON readers.
type Document struct {
	Properties []Property `json:"properties,omitzero"`
	States     string     `json:"states,omitempty"`
	Fault      *Fault     `json:"fault,omitempty"`
	Domains    []Domain   `json:"domains,omitzero"`
	Model      *Info      `json:"model,omitempty"`
	Stopped    string     `json:"stopped,omitempty"`
	Reached    *Shortfall `json:"reached,omitempty"`
	Errors     []Message  `json:"errors,omitempty"`
	Warnings   []Message  `json:"warnings,omitempty"`
	Stats      *Stats     `json:"stats,omitempty"`
}

// A Property is a result as JSON.
type Property struct {
	Name         string           `json:"name"`
	Formula      string           `json:"formula"`
	Verdict      verdict.Verdict  `json:"verdict"`
	DecidedOn    verdict.Basis    `json:"decided_on,omitempty"`
	States       string           `json:"states,omitempty"`
	Seconds      float64          `json:"seconds"`
	Values       []int            `json:"values,omitzero"`
	Strict       []bool           `json:"strict,omitempty"`
	Unbounded    []bool           `json:"unbounded,omitempty"`
	Reason       string           `json:"reason,omitempty"`
	Restore      []string         `json:"restore,omitempty"`
	Abstraction  string           `json:"abstraction,omitempty"`
	Assumes      []Message        `json:"assumes,omitempty"`
	Notes        []string         `json:"notes,omitempty"`
	Warnings     []Message        `json:"warnings,omitempty"`
	Fault        *Fault           `json:"fault,omitempty"`
	Trace        *tracefile.Trace `json:"trace,omitempty"`
	MissingTrace string           `json:"missing_trace,omitempty"`
	Twins        []Twin           `json:"twins,omitempty"`
	Strategy     *Strategy        `json:"strategy,omitempty"`
}

// A Twin is a verdict.Twin as JSON.
type Twin struct {
	Agents []string         `json:"agents"`
	Trace  *tracefile.Trace `json:"trace"`
}

// A Strategy is a verdict.Strategy as JSON.
type Strategy struct {
	Rules      []Rule `json:"rules"`
	Incomplete bool   `json:"incomplete,omitempty"`
}

// A Rule is a move with the values under which it is chosen.
type Rule struct {
	tracefile.Move
	Sync string           `json:"sync,omitempty"`
	When tracefile.Values `json:"when,omitempty"`
}

// A Fault is a fault as JSON. In a Property, the trace is the property's.
type Fault struct {
	Message
	Trace *tracefile.Trace `json:"trace,omitempty"`
}

// NewFault returns f, with its trace, as JSON.
func NewFault(m *frontend.Model, f *verdict.Fault) *Fault {
	return &Fault{messageAt(f.Pos, f.Message), tracefile.Name(m, f.Trace)}
}

// NewProperty returns r as JSON.
func NewProperty(m *frontend.Model, r verdict.Result) Property {
	p := Property{
		Name: r.Property.Name, Formula: r.Property.Text, Verdict: r.Verdict, DecidedOn: r.DecidedOn,
		Seconds: r.Time.Seconds(), Reason: r.Reason, Restore: r.Restore, Abstraction: r.Found, Notes: r.Notes,
		Trace: tracefile.Name(m, TraceOf(r)), MissingTrace: r.MissingTrace,
	}
	if r.States != nil {
		p.States = r.States.String()
	}
	if r.Verdict == verdict.Value {
		p.Values = append([]int{}, r.Values...)
	}
	for _, limit := range r.Limits {
		p.Strict, p.Unbounded = append(p.Strict, limit == verdict.Approached), append(p.Unbounded, limit == verdict.Unbounded)
	}
	for _, f := range r.Assumes {
		p.Assumes = append(p.Assumes, messageAt(f.Pos, f.Message))
	}
	for _, w := range r.Warnings {
		p.Warnings = append(p.Warnings, messageAt(w.Pos, w.Message))
	}
	if r.Fault != nil {
		p.Fault = &Fault{Message: messageAt(r.Fault.Pos, r.Fault.Message)}
	}
	for _, twin := range TwinsOf(r) {
		p.Twins = append(p.Twins, Twin{agentNames(m, twin.Agents), tracefile.Name(m, twin.Trace)})
	}
	if r.Strategy != nil {
		p.Strategy = newStrategy(m, r.Strategy)
	}
	return p
}

func newStrategy(m *frontend.Model, s *verdict.Strategy) *Strategy {
	named := &Strategy{Rules: []Rule{}, Incomplete: s.More}
	for _, r := range s.Rules {
		rule := Rule{Move: tracefile.NameMove(m, r.Move), Sync: oneLine(m.Agents[r.Move.Agent].Edges[r.Move.Edge].Text.Sync)}
		for _, c := range r.When {
			rule.When = append(rule.When, tracefile.NameValue(m.Cells[c.Cell], c.Value))
		}
		named.Rules = append(named.Rules, rule)
	}
	return named
}

// Print writes the document.
func (d *Document) Print(to *console.Stream) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(d); err != nil {
		return err
	}
	var traces []*tracefile.Trace
	for _, p := range d.Properties {
		traces = append(traces, p.Trace)
		for _, twin := range p.Twins {
			traces = append(traces, twin.Trace)
		}
	}
	if d.Fault != nil {
		traces = append(traces, d.Fault.Trace)
	}
	tracefile.Fill(text.Bytes(), traces, to.Data)
	return nil
}
