package randnet

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/reference/oracle"
)

var timedConstructs = []string{
	`clock w`, `c\[i\] = `, `clock &r`, `set\(\w, [^0]`, `renew\(.*;`, `[wxyz] = k`, `state .*forall`, `state .* imply `, `state .*[wxyz] <=? k`,
	`guard .*\|\|`, `guard \(!\([wxyz]`, `urgent l`, `commit l`, `sync now`, `guard \([wxyz].*sync all\?`, `chan priority`, `system .*<`,
	`select s.*[<=>] s`, `initially`, `id = me`, `remove k`, `remove x`, `remove .* at `, `\(t [<=>]`, `deadlock`, `either\(\w+\.l`, `property.*weigh\(`, `sup.*: t`, `inf`,
}

func TestTimedNetworksVary(t *testing.T) {
	var texts strings.Builder
	counts := map[string]int{}
	for seed := range *cases {
		n, err := NewTimed(uint64(seed))
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, n.Text)
		}
		texts.WriteString(n.Text)
		o, err := oracle.New(n.Model, MaxRegions)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		counts[fmt.Sprint("timed ", n.Model.Timed)]++
		counts[fmt.Sprint("fault ", len(o.Graph.Faults) > 0)]++
		for _, p := range n.Model.Properties {
			answer := o.Check(p)
			counts[fmt.Sprint(strings.TrimRight(p.Name, "0123456789"), " ", answer.Verdict)]++
			for _, limit := range answer.Limits {
				counts[fmt.Sprint("limit ", limit)]++
			}
		}
	}
	for _, trait := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%5.1f per 100 networks: %s", 100*float64(counts[trait])/float64(*cases), trait)
	}
	for trait, least := range map[string]int{
		"timed true": 80, "timed false": 2, "fault true": 2, "limit 0": 10, "limit 1": 1, "limit 2": 10,
		"safe true": 15, "safe false": 15, "goal true": 15, "goal false": 15, "idle true": 15, "idle false": 15,
		"leads true": 15, "leads false": 15, "ctl true": 40, "ctl false": 40,
	} {
		if got := 100 * counts[trait] / *cases; got < least {
			t.Errorf("%s: %d per 100 networks, want at least %d", trait, got, least)
		}
	}
	for _, pattern := range timedConstructs {
		if !regexp.MustCompile(pattern).MatchString(texts.String()) {
			t.Errorf("no network has %s", pattern)
		}
	}
}
