package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

// A Sweep prints a row for each size of a model as it comes, and at last where each property first fails.
type Sweep struct {
	to        *console.Stream
	constants []string
	json      bool

	widths     []int    // of the columns; those of the constants are known from the start
	properties []string // of the first row that had any
	failures   map[string]failure
	doubted    map[string]bool // it was undecided at some size
}

// A failure is the first size at which a property is false or has a fault.
type failure struct {
	size    []int
	verdict verdict.Verdict
	unsure  bool // an earlier size was undecided
}

// NewSweep returns the table for some constants and all their sizes, as text or as lines of JSON.
func NewSweep(to *console.Stream, constants []string, sizes [][]int, asJSON bool) *Sweep {
	s := &Sweep{to: to, constants: constants, json: asJSON, failures: map[string]failure{}, doubted: map[string]bool{}}
	for i, name := range constants {
		s.widths = append(s.widths, console.Width(name))
		for _, size := range sizes {
			s.widths[i] = max(s.widths[i], len(strconv.Itoa(size[i])))
		}
	}
	return s
}

// Progress returns the line that is shown while a row is awaited.
func (s *Sweep) Progress(size []int, elapsed time.Duration) string {
	return s.spell(size, "", ", ") + ": " + Duration(elapsed)
}

func (s *Sweep) spell(size []int, prefix, separator string) string {
	parts := make([]string, len(size))
	for i, value := range size {
		parts[i] = fmt.Sprintf("%s%s=%d", prefix, s.constants[i], value)
	}
	return strings.Join(parts, separator)
}

// Add prints a row. If its model was refused or has other properties, the sweep cannot go on, and that is the error.
func (s *Sweep) Add(r *Row) error {
	namesColumns := s.properties == nil && r.Properties != nil
	switch names := r.names(); {
	case r.Errors != nil, names == nil:
	case s.properties == nil:
		s.properties = names
	case !slices.Equal(names, s.properties):
		return errors.New("the properties changed during the sweep, which ends at " + s.spell(r.size, "", ", "))
	}
	var first []string
	for _, p := range r.Properties {
		_, known := s.failures[p.Name]
		if !known && (p.Verdict == verdict.False || p.Verdict == verdict.Error) {
			s.failures[p.Name], first = failure{r.size, p.Verdict, s.doubted[p.Name]}, append(first, p.Name)
		}
		s.doubted[p.Name] = s.doubted[p.Name] || p.Verdict == verdict.Inconclusive
	}
	for _, name := range s.properties {
		s.doubted[name] = s.doubted[name] || r.Properties == nil
	}
	if s.json {
		s.printJSON(r, first)
	} else if r.Errors == nil {
		if namesColumns || len(s.widths) == len(s.constants) {
			s.printHeading(r)
		}
		s.printText(r)
	}
	if r.Errors != nil {
		return errors.New("the sweep ends at " + s.spell(r.size, "", ", "))
	}
	return nil
}

func (s *Sweep) printJSON(r *Row, first []string) {
	head := struct {
		Defines map[string]int `json:"defines"`
		Seconds float64        `json:"seconds"`
		First   []string       `json:"first_failures,omitempty"`
		Lost    string         `json:"lost,omitempty"`
	}{map[string]int{}, r.elapsed.Seconds(), first, r.lost}
	for i, name := range s.constants {
		head.Defines[name] = r.size[i]
	}
	line, _ := json.Marshal(head) // it is plain data
	var rest bytes.Buffer
	if json.Compact(&rest, r.document) == nil && rest.Len() > len("{}") {
		line = slices.Concat(line[:len(line)-1], []byte(","), rest.Bytes()[1:])
	}
	s.to.Data(append(line, '\n'))
}

// The widths of the last columns, which must be fixed before their values are known.
const (
	verdictWidth = len("false")
	statesWidth  = len("999,999,999,999,999")
	timeWidth    = len("999.9 s")
)

func (s *Sweep) printText(r *Row) {
	var cells []console.Span
	for _, value := range r.size {
		cells = append(cells, console.Plain.Of(strconv.Itoa(value)))
	}
	for _, name := range s.properties {
		cells = append(cells, r.answer(name))
	}
	s.line(append(cells, console.Plain.Of(r.states()), console.Faint.Of(Duration(r.elapsed)), console.Plain.Of(r.remark())))
}

func (s *Sweep) printHeading(r *Row) {
	s.widths = s.widths[:len(s.constants)]
	for _, name := range s.properties {
		s.widths = append(s.widths, max(console.Width(name), verdictWidth, len(r.answer(name).Text)))
	}
	s.widths = append(s.widths, statesWidth, timeWidth, 0)
	var cells []console.Span
	for _, title := range slices.Concat(s.constants, s.properties, []string{"states", "time"}) {
		cells = append(cells, console.Bold.Of(title))
	}
	s.line(cells)
}

// line puts constants and states to the right of their columns, and the rest to the left.
func (s *Sweep) line(cells []console.Span) {
	var line []console.Span
	for i, cell := range cells {
		gap := console.Plain.Of(console.Pad("", s.widths[i]-console.Width(cell.Text)))
		if i >= len(s.constants) && i != len(s.constants)+len(s.properties) {
			cell, gap = gap, cell
		}
		line = append(line, gap, cell, console.Plain.Of("  "))
	}
	s.to.Line(line...)
}

// Close says where the properties first failed.
func (s *Sweep) Close() {
	if s.json || len(s.properties) == 0 {
		return
	}
	s.to.Line()
	for _, name := range s.properties {
		f, failed := s.failures[name]
		if !failed {
			continue
		}
		text := " first fails at " + s.spell(f.size, "", ", ")
		if f.verdict == verdict.Error {
			text += ", by a fault"
		}
		if f.unsure {
			text += ", of the sizes that were decided"
		}
		s.to.Line(console.Bold.Of(name), console.Plain.Of(text), console.Faint.Of(fmt.Sprintf("; to see why, add %s -p %s", s.spell(f.size, "-D ", " "), name)))
	}
	if len(s.failures) == 0 {
		s.to.Text("no property was seen to fail")
	}
}
