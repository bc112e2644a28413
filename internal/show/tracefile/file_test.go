package tracefile

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestRoundTrip(t *testing.T) {
	want := File{Defines: map[string]int{"N": 2}, Traces: []Entry{{Property: "p", Verdict: "false", Trace: Trace{
		States: []Values{{{Name: "z", Number: -1}, {Name: "P", Word: `"a"`}}},
		Steps:  []Step{{Channel: "c", Moves: []Move{{Agent: "P", From: "a", To: "a", Select: Values{{Name: "i", Number: 1}}}}}},
		Loop:   new(0),
	}}}}
	got, err := Decode("t.json", want.Encode())
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(Trace{})); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestBadFiles(t *testing.T) {
	const head = `{"format": "symabs-trace", "version": 1, "traces": `
	for text, want := range map[string]string{
		"":                   "t.json:1:1: not a saved trace",
		"{\n  oops":          "t.json:2:3: not a saved trace",
		`{"properties": []}`: "is not a saved trace",
		`{"format": "symabs-trace", "version": 3}`:                             "format version 3",
		head + `[{"states": [{}], "delays": ["1"]}]}`:                          "has 1 delays and 0 sets of clock values",
		head + `[{"states": [{}], "delays": [1], "clocks": [{}]}]}`:            "unexpected number",
		head + `[{"states": [{}], "delays": ["-1"], "clocks": [{}]}]}`:         `"-1" is not a time`,
		head + `[{"states": [{}], "delays": ["1/0"], "clocks": [{}]}]}`:        `"1/0" is not a time`,
		head + `[{"states": [{}], "delays": ["1e9"], "clocks": [{}]}]}`:        `"1e9" is not a time`,
		head + `[{"states": [{}], "delays": [null], "clocks": [{}]}]}`:         "null in place of a time",
		head + `[{"states": [{}], "delays": ["1"], "clocks": [{"x": null}]}]}`: "null in place of a time",
		head + `7}`:                             "unexpected number",
		head + `[{}]}`:                          "has no states",
		head + `[{"states": [{}, {}]}]}`:        "has 0 steps, but its states need 1",
		head + `[{"states": [{}], "loop": 1}]}`: "loops to state 1",
		head + `[{"states": [{"x": 1.5}]}]}`:    `"x" must be`,
		head + `[{"states": [{"x": [1]}]}]}`:    `"x" must be`,
		head + `[{"states": [[]]}]}`:            "must be an object",
	} {
		if _, err := Decode("t.json", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
