// Package printer writes results and traces as text, just as symabs check does.
//
// Load a model with package frontend, check it with symbolic or abstraction, and hand each result to
// a [Printer]. A result leads with its verdict and says what it rests on; a trace shows who moved and
// what changed:
//
//	exclusive  false  refuted on the concrete model (6.2 ms)
//	  1  Worker(0)  outside -> trying
//	  2  Worker(1)  outside -> trying
//	  ...
//
// The text is for people, and its wording may change along with the command's. A program should read
// the [verdict.Result] itself. Control characters in a model's text are spelt out. If the writer is a
// terminal, the text fits its width and has colour, unless NO_COLOR is set.
package printer

import (
	"cmp"
	"io"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// Options change what is printed. The zero value gives the standard output of a check on the concrete model.
type Options struct {
	// Abstractions are those that the check was told to use, as in abstraction.Options.Use. A verdict
	// that rests on them names them.
	Abstractions []*frontend.Abstraction

	// Diagnostics gets what the command writes to standard error about a result: its warnings, its fault
	// or why it is unsupported, each once and with its source line. If it is nil, those are left out.
	Diagnostics io.Writer
}

// A Printer prints the results and traces of one model. It is not safe for concurrent use.
// Once a write has failed, each call returns an error.
type Printer struct {
	results     report.Results
	diagnostics report.Diagnostics
}

// New returns a printer that writes to w. All that it is given must come from a check of m.
func New(w io.Writer, m *frontend.Model, o Options) *Printer {
	if o.Diagnostics == nil {
		o.Diagnostics = io.Discard
	}
	c := console.New(w, o.Diagnostics)
	p := &Printer{report.Results{To: c.Out, Model: m, Columns: c.Out.Columns()}, report.Diagnostics{To: c.Err, Model: m}}
	for _, a := range o.Abstractions {
		p.results.Abstractions = append(p.results.Abstractions, a.Name)
	}
	return p
}

// PrintResult prints a verdict, what it rests on, and the trace, strategy and notes that explain it.
// Where an earlier result had the same fault, it refers to that one's trace.
func (p *Printer) PrintResult(r verdict.Result) error {
	p.results.Print(r)
	p.diagnostics.Result(r)
	return p.writeError()
}

// PrintTrace prints the steps of a trace, but for the middle of a very long one. A nil trace prints nothing.
func (p *Printer) PrintTrace(t *verdict.Trace) error {
	if t != nil {
		report.Trace(p.results.To, p.results.Model, t)
	}
	return p.writeError()
}

func (p *Printer) writeError() error {
	return cmp.Or(p.results.To.WriteError(), p.diagnostics.To.WriteError())
}
