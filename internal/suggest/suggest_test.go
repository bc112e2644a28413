package suggest

import "testing"

func TestNearest(t *testing.T) {
	among := []string{"ballots", "check", "count", "NV", "safe", "x"}
	for word, want := range map[string]string{
		"balots": "ballots", "chekc": "check", "NW": "NV", "sfe": "safe", "X": "x",
		"y": "", "simulate": "", "": "",
	} {
		if got, ok := Nearest(word, among); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}
