package tracefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/symabs/symabs/frontend"
)

const format = "symabs-trace"

// A file has the lowest version that no older symabs would misread.
const (
	untimedVersion = 1
	timedVersion   = 2 // a reader of version 1 would skip the delays
)

// A File holds the traces of one run.
type File struct {
	Defines map[string]int `json:"defines,omitempty"` // the -D flags of that run
	Traces  []Entry        `json:"traces"`
}

// An Entry is a trace and the verdict that it explains. One from the simulator explains none.
type Entry struct {
	Property string `json:"property,omitempty"`
	Verdict  string `json:"verdict,omitempty"`
	Trace
}

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// Encode returns the text of f.
func (f File) Encode() []byte {
	if f.Traces == nil {
		f.Traces = []Entry{}
	}
	var traces []*Trace
	for i := range f.Traces {
		traces = append(traces, &f.Traces[i].Trace)
	}
	version := untimedVersion
	if slices.ContainsFunc(traces, (*Trace).Timed) {
		version = timedVersion
	}
	// Strings, integers, Values and Times always have an encoding.
	data, _ := json.MarshalIndent(struct {
		header
		File
	}{header{format, version}, f}, "", "  ")
	var pieces [][]byte
	Fill(append(data, '\n'), traces, func(piece []byte) { pieces = append(pieces, bytes.Clone(piece)) })
	return bytes.Join(pieces, nil)
}

// Decode reads the text of the file with the given name.
func Decode(name string, data []byte) (File, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	var h header
	if err := json.Unmarshal(data, &h); err != nil {
		return File{}, malformed(name, data, err)
	}
	if h.Format != format {
		return File{}, fmt.Errorf("%s is not a saved trace; write one with check --save-trace", name)
	}
	if h.Version != untimedVersion && h.Version != timedVersion {
		return File{}, fmt.Errorf("%s is a trace of format version %d, and this symabs reads versions %d and %d", name, h.Version, untimedVersion, timedVersion)
	}
	var f File
	if err := json.Unmarshal(data, &f); err != nil {
		return File{}, malformed(name, data, err)
	}
	for i, entry := range f.Traces {
		if err := entry.validate(); err != nil {
			return File{}, fmt.Errorf("%s: trace %d %w", name, i+1, err)
		}
	}
	return f, nil
}

func (t *Trace) validate() error {
	steps := len(t.States) - 1
	if t.Loop != nil {
		steps++
	}
	switch {
	case len(t.States) == 0:
		return errors.New("has no states")
	case t.Loop != nil && (*t.Loop < 0 || *t.Loop >= len(t.States)):
		return fmt.Errorf("loops to state %d, which it does not have", *t.Loop)
	case len(t.Steps) != steps:
		return fmt.Errorf("has %d steps, but its states need %d", len(t.Steps), steps)
	}
	return t.validateTime()
}

// malformed gives an error of the JSON decoder its position, where it has one.
func malformed(name string, data []byte, err error) error {
	var offset int64
	message := err.Error()
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, message = kind.Offset, "unexpected "+kind.Value
	} else {
		return fmt.Errorf("%s is not a saved trace: %w", name, err)
	}
	before := data[:min(max(int(offset)-1, 0), len(data))]
	pos := frontend.Pos{
		File:   name,
		Line:   1 + bytes.Count(before, []byte("\n")),
		Column: 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]),
	}
	return &frontend.Error{Pos: pos, Message: "not a saved trace: " + message}
}
