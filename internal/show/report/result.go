package report

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

// maxFormula is the most characters of a formula that are shown.
const maxFormula = 200

// Results prints the results of one check as text.
type Results struct {
	To           *console.Stream
	Model        *frontend.Model
	Abstractions []string // the names of those in use
	Columns      int      // the room for two runs side by side

	faults map[frontend.Error]string // the property under which each fault's trace was shown
}

// Print prints a verdict, what it rests on, and what explains it.
func (p *Results) Print(r verdict.Result) {
	width := 0
	for _, property := range p.Model.Properties {
		width = max(width, console.Width(property.Name))
	}
	p.To.Line(console.Bold.Of(console.Pad(r.Property.Name, width+2)),
		verdictStyle(r.Verdict).Of(string(r.Verdict)), console.Plain.Of(console.Pad("", len("false")-len(r.Verdict))+"  "+p.summary(r)+Proviso(r)),
		console.Faint.Of(cost(r)))
	if isNumbered(r.Property.Name) {
		p.To.Line(console.Faint.Of("  " + shorten(r.Property.Text, maxFormula)))
	}
	for _, f := range r.Assumes {
		p.remark("unless", f.Error())
	}
	p.trace(r)
	p.likeness(r)
	p.strategy(r)
	if r.MissingTrace != "" {
		p.remark("note", "the trace is missing: "+r.MissingTrace)
	}
	for _, note := range r.Notes {
		p.remark("note", note)
	}
	if len(r.Restore) > 0 {
		p.remark("next", "bring back "+List(r.Restore)+", or let --abstract=auto choose")
	}
	for line := range strings.Lines(r.Found) {
		p.To.Line(console.Cyan.Of("  " + strings.TrimRight(line, "\n")))
	}
}

func (p *Results) remark(label, text string) {
	p.To.Line(console.Bold.Of("  "+label+" "), console.Plain.Of(text))
}

// isNumbered reports whether a property has a name such as q1, which says nothing about it.
func isNumbered(name string) bool {
	return len(name) > 1 && strings.ContainsAny(name[:1], "qf") && strings.Trim(name[1:], "0123456789") == ""
}

func verdictStyle(v verdict.Verdict) console.Style {
	switch v {
	case verdict.True, verdict.Value:
		return console.Green
	case verdict.False, verdict.Error:
		return console.Red
	}
	return console.Yellow
}

func (p *Results) summary(r verdict.Result) string {
	basis := Basis(r, p.Abstractions, "the abstraction below", "run")
	switch r.Verdict {
	case verdict.True:
		return "proved " + basis
	case verdict.False:
		return "refuted " + basis
	case verdict.Value:
		return prose(Extremes(r, " ")) + ", " + basis
	case verdict.Error:
		return "a fault is reachable"
	}
	if refusal := r.Property.Refused; refusal != nil {
		return refusal.Message // its place goes to standard error
	}
	return r.Reason
}

// Proviso returns the end of a verdict's line that names the faults which it assumes not to occur.
func Proviso(r verdict.Result) string {
	var places []string
	for _, f := range r.Assumes {
		places = append(places, f.Pos.String())
	}
	switch len(places) {
	case 0:
		return ""
	case 1:
		return ", unless the fault at " + places[0] + " occurs"
	}
	return ", unless one of the faults at " + List(places) + " occurs"
}

// Basis says on which model a result was decided. The caller gives its own words for an
// abstraction that was found, and for a run.
func Basis(r verdict.Result, abstractions []string, found, run string) string {
	of := ""
	if r.Found != "" {
		of = " of " + found
	} else if len(abstractions) > 0 {
		of = " of " + strings.Join(abstractions, ", ")
	}
	switch r.DecidedOn {
	case verdict.May, verdict.Must:
		return fmt.Sprintf("on the %s-model%s", r.DecidedOn, of)
	case verdict.Replay:
		return "by replaying a " + run + " of the may-model" + of
	}
	return "on the concrete model"
}

// Extremes words each answer to a sup or inf query, with link between that word and the expression.
func Extremes(r verdict.Result, link string) []string {
	query := r.Property.Extremum
	if len(r.Values) == 0 {
		return []string{"no reachable state qualifies"}
	}
	word := "inf"
	if query.Sup {
		word = "sup"
	}
	parts := make([]string, len(r.Values))
	for i := range r.Values {
		parts[i] = word + link + query.Texts[i] + " is " + extreme(r, i)
	}
	return parts
}

// extreme spells answer i: a value, or for a clock the tightest bound that it keeps.
func extreme(r verdict.Result, i int) string {
	query := r.Property.Extremum
	value := query.Of[i].Type.Enum.Spell(r.Values[i])
	if r.Limits == nil || query.Of[i].Type.Kind != frontend.Clock {
		return value
	}
	relation := ">"
	if query.Sup {
		relation = "<"
	}
	switch r.Limits[i] {
	case verdict.Unbounded:
		return "unbounded"
	case verdict.Attained:
		relation += "="
	}
	return relation + " " + value
}

func cost(r verdict.Result) string {
	switch {
	case r.Verdict == verdict.Unsupported || r.Time == 0 && r.States == nil:
		return ""
	case r.States == nil:
		return " (" + Duration(r.Time) + ")"
	}
	return " (" + several(r.States, "state") + ", " + Duration(r.Time) + ")"
}

func (p *Results) trace(r verdict.Result) {
	if r.Fault != nil {
		key := frontend.Error{Pos: r.Fault.Pos, Message: r.Fault.Message}
		if first, ok := p.faults[key]; ok {
			p.remark("see", first+", which has the same fault")
			return
		}
		if p.faults == nil {
			p.faults = map[frontend.Error]string{}
		}
		p.faults[key] = r.Property.Name
	}
	if twins := TwinsOf(r); len(twins) > 0 {
		p.runs(r.Trace, twins[0].Trace)
	} else if t := TraceOf(r); t != nil {
		Trace(p.To, p.Model, t)
	}
	if r.Fault != nil {
		p.remark("here", r.Fault.Error())
	} else if text := Here(p.Model, r); text != "" {
		p.remark("here", text)
	}
}

// TraceOf returns the trace that explains a result, or nil.
func TraceOf(r verdict.Result) *verdict.Trace {
	if r.Trace == nil && r.Fault != nil {
		return r.Fault.Trace
	}
	return r.Trace
}

// Result prints what a result has for standard error: its fault, its refusal and its warnings.
func (d *Diagnostics) Result(r verdict.Result) {
	if r.Fault != nil {
		d.Fault(r.Fault)
	}
	if refusal := r.Property.Refused; refusal != nil {
		d.Error(refusal)
	} else if r.Verdict == verdict.Unsupported {
		d.Error(&frontend.Error{Pos: r.Property.Pos, Message: strings.TrimPrefix(r.Reason, r.Property.Pos.String()+": ")})
	}
	for _, w := range r.Warnings {
		d.Warn(w.Pos, w.Message)
	}
}

// Fault prints a fault at its place in the source.
func (d *Diagnostics) Fault(f *verdict.Fault) {
	d.print(messageAt(f.Pos, f.Message), console.Red.Of("fault: "))
}
