package report

import (
	"strings"
	"testing"
)

func TestFold(t *testing.T) {
	for lines, want := range map[string]string{
		"v=1; v=2":                              "v=1..2",
		"a[1] v=1; a[2] v=2":                    "a[1] v=1; a[2] v=2",
		"v=1; v=2; v=3; v=5":                    "v=1..3; v=5",
		"v=-1; v=0; v=1":                        "v=-1..1",
		"v=3; v=2; v=1":                         "v=3; v=2; v=1",
		"v=2; v=4; v=6":                         "v=2; v=4; v=6",
		"v=1; v=1; v=1":                         "v=1; v=1; v=1",
		"l1; l2; l3":                            "l1; l2; l3",
		"a[1] 7 v=0; a[2] 7 v=1; a[3] 7 v=2":    "a[k] 7 v=k-1 for k = 1..3",
		"k[1] 1; k[2] 2; k[3] 3":                "k[kk] kk for kk = 1..3",
		"a 1; b 1; a 2; b 2; a 3; b 3; a 4":     "a k for k = 1..3; b k for k = 1..3; a 4",
		"P(1) x; P(2) x; P(3) y; P(4) x":        "P(1..2) x; P(3) y; P(4) x",
		"0 0; 0 1; 0 2; 1 0; 1 1; 1 2; 2 0; 21": "0 0..2; 1 0..2; 2 0; 21",
	} {
		var rows []row
		for line := range strings.SplitSeq(lines, "; ") {
			rows = append(rows, row{cells: []string{line}})
		}
		var got []string
		for _, r := range fold(rows) {
			got = append(got, strings.TrimSpace(r.cells[0]+" "+r.each))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %s", lines, got, want)
		}
	}
}
