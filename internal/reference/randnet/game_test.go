package randnet

import (
	"regexp"
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/verdict"
)

var gameConstructs = []string{
	`observe .*each`, `observe P:.* Q\.x`, `observe P:.* Q[,;]`, `observe .*note`, `initially`, `Dealer`, `sync all!`, `int\[0,4\]`, `l1 -> l1`,
	`commit l1`, `l1 \{ \w`, `chan priority`, `system .*<`, `fairness \(`, `fairness weak`, `fairness each`, `twin = 3`,
	`remove .* at `, `merge `, `fuse `, `K\(.*<<`, `<<.*K\(`, `<<.*<<`, `K\(.*K\(`, `<<.*\(A `, `\(E .*<<`,
}

// Games are worth only as much as it matters in them what the agents see.
func TestGamesVary(t *testing.T) {
	var texts strings.Builder
	counts := map[string]int{}
	for seed := range uint64(*cases) {
		n, err := NewGame(seed)
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, n.Text)
		}
		texts.WriteString(n.Text)
		o, err := oracle.New(n.Model, maxGameStates)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		is := map[string]verdict.Verdict{}
		for _, p := range n.Model.Properties {
			is[p.Name] = o.Check(p).Verdict
			counts[string(is[p.Name])]++
		}
		for _, pair := range [][2]string{{"perfect", "uniform"}, {"uniform", "subjective"}} {
			easier, harder := is[pair[0]], is[pair[1]]
			if easier == verdict.True && harder == verdict.False {
				counts[pair[0]+" but not "+pair[1]]++
			} else if easier == verdict.False && harder == verdict.True {
				t.Errorf("seed %d: the goal is won as %s but not as %s\n%s", seed, pair[1], pair[0], n.Text)
			}
		}
	}
	t.Log(counts)
	for trait, want := range map[string][2]int{
		"true": {300, 600}, "false": {300, 600}, "error": {1, 60}, "inconclusive": {0, 15},
		"perfect but not uniform": {8, 100}, "uniform but not subjective": {5, 100},
	} {
		if got := 100 * counts[trait] / *cases; got < want[0] || got > want[1] {
			t.Errorf("%s: %d per 100 networks, want %d to %d", trait, got, want[0], want[1])
		}
	}
	for _, pattern := range gameConstructs {
		if !regexp.MustCompile(pattern).MatchString(texts.String()) {
			t.Errorf("no network has %s", pattern)
		}
	}
}
