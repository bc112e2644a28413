package printer_test

import (
	"errors"
	"io"
	"strings"
	"syscall"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/printer"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// overflow returns a model and a result with a fault, which has something for each writer.
func overflow(t *testing.T) (*frontend.Model, verdict.Result) {
	t.Helper()
	const text = "int[0,1] n; process P() { state s; init s; trans s -> s { assign n++; }; } system P; property p: AG n < 2;"
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var result verdict.Result
	for result, err = range symbolic.Check(t.Context(), m, m.Properties, symbolic.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
	}
	return m, result
}

func TestPrintTrace(t *testing.T) {
	m, r := overflow(t)
	for trace, want := range map[*verdict.Trace]string{r.Fault.Trace: "  1  P  s -> s  {n = 1}\n", nil: ""} {
		var out strings.Builder
		if err := printer.New(&out, m, printer.Options{}).PrintTrace(trace); err != nil || out.String() != want {
			t.Errorf("got %q and %v, want %q", out.String(), err, want)
		}
	}
}

// A brokenPipe fails in the one way that the command overlooks.
type brokenPipe struct{}

func (brokenPipe) Write([]byte) (int, error) { return 0, syscall.EPIPE }

func TestWriteErrorsAreReturned(t *testing.T) {
	m, r := overflow(t)
	for name, err := range map[string]error{
		"result":      printer.New(brokenPipe{}, m, printer.Options{}).PrintResult(r),
		"trace":       printer.New(brokenPipe{}, m, printer.Options{}).PrintTrace(r.Fault.Trace),
		"diagnostics": printer.New(io.Discard, m, printer.Options{Diagnostics: brokenPipe{}}).PrintResult(r),
	} {
		if !errors.Is(err, syscall.EPIPE) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
