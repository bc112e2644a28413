package randnet

import (
	"flag"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/reference/oracle"
)

var cases = flag.Int("cases", 300, "the number of networks to draw")

func draw(t *testing.T, seed int) Network {
	t.Helper()
	n, err := New(uint64(seed))
	if err != nil {
		t.Fatalf("seed %d: %v\n%s", seed, err, n.Text)
	}
	return n
}

func TestSeedDecidesText(t *testing.T) {
	if a, b, c := draw(t, 1), draw(t, 1), draw(t, 2); a.Text != b.Text || a.Text == c.Text {
		t.Errorf("seeds 1, 1 and 2 give:\n%s\n%s\n%s", a.Text, b.Text, c.Text)
	}
}

// constructs are patterns of text that some network must have.
var constructs = []string{
	`struct \{`, `\]\[.*\];`, `\[int\[1,2\]\]`, `g\d\[[(gxs]`, `scalar\[`, `meta `, `(?m)^int g`, `int\[-`, `const .* K1`,
	` \*\* `, ` << `, ` >> `, ` <\? `, ` >\? `, ` & `, ` \| `, ` \^ `, ` / `, ` xor `, ` imply `, `[*/%&|^]= `, `<<= |>>= `, `\) = `,
	`for \(i\d+ :`, `for \(i\d+ =`, `while .*\{`, `do \{`, `if .* return`, `assert \(`, `&p\d`, `else`,
	`&r\d`, `chan &d`, `process .* a\d`, `\(const id_t k\) =`, `system .*P\d.*\n(?s:.*)P\d\(`, `select .*,.*:`, `forall`, `exists`, `sum `,
	`sync c\d\[[(gxs]`, `sync \(`, `broadcast chan`, `urgent chan`, `urgent broadcast`, `urgent l`, `commit l`, `state .*\{`,
	`chan priority`, `system .*<`, `initially`, `fairness`, `deadlock`, `A<>`, `E\[\]`, `-->`, `sup`, `inf`, ` U `, ` R `, ` W `,
	`\? \w+ : \(\w+ = `, `\? \(\w+ = .* : \(\w+ = `, `\(--\(\+\+`, `\(\w+ = \w+\) = `, `\{m2: `, `\{ meta `, `if \(.*, \(`, `while \(.*, `,
	`-u->`, `\.location `, `WORD [=!]=`, `double`, `fork -> .*sync`,
	`remove .* at `, `remove g`, `remove .*\]`, `remove .*\.m\d`, `remove \w+\(`, `merge .* at `, `merge g`, `abstraction H2`, `property.*w\d`,
	`fuse \w+\.`, `fuse \w+\(-?\d`, `\) fuse`, `fuse .*,.*,`, `property.*\.u\d`,
}

// The property tests are worth only as much as the networks vary, in text and in behaviour.
func TestNetworksVary(t *testing.T) {
	var texts strings.Builder
	var sizes []int
	counts := map[string]int{}
	for seed := range *cases {
		n := draw(t, seed)
		texts.WriteString(n.Text + "\x00")
		o, err := oracle.New(n.Model, MaxStates)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		sizes = append(sizes, o.Graph.Len())
		for trait, has := range traits(o) {
			if has {
				counts[trait]++
			}
		}
		for _, p := range n.Model.Properties {
			counts[fmt.Sprint(strings.TrimRight(p.Name, "0123456789"), " ", o.Check(p).Verdict)]++
		}
	}
	slices.Sort(sizes)
	t.Logf("states: a tenth under %d, half under %d, a tenth over %d", sizes[len(sizes)/10], sizes[len(sizes)/2], sizes[len(sizes)*9/10])
	for _, trait := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%5.1f per 100 networks: %s", 100*float64(counts[trait])/float64(*cases), trait)
	}
	for trait, want := range map[string][2]int{
		"under 5 states": {0, 8}, "fault": {7, 25}, "deadlock": {20, 70}, "cycle": {50, 100}, "several initial states": {3, 30},
		"handshake": {15, 60}, "broadcast to two": {2, 30},
		"safe true": {20, 70}, "safe false": {20, 70}, "goal true": {20, 70}, "goal false": {20, 70},
		"ctl true": {40, 140}, "ctl false": {40, 140}, "ltl true": {20, 70}, "ltl false": {20, 70},
	} {
		if got := 100 * counts[trait] / *cases; got < want[0] || got > want[1] {
			t.Errorf("%s: %d per 100 networks, want %d to %d", trait, got, want[0], want[1])
		}
	}
	for _, pattern := range constructs {
		if !regexp.MustCompile(pattern).MatchString(texts.String()) {
			t.Errorf("no network has %s", pattern)
		}
	}
}

func traits(o *oracle.Oracle) map[string]bool {
	has := map[string]bool{
		"under 5 states": o.Graph.Len() < 5, "fault": len(o.Graph.Faults) > 0, "several initial states": o.Graph.Initial > 1,
	}
	for n, s := range o.States {
		next, _ := o.Machine.Successors(s)
		has["deadlock"] = has["deadlock"] || len(next) == 0
		has["cycle"] = has["cycle"] || slices.Contains(o.Graph.Next[n], n) || onCycle(o.Graph.Next, n)
		for _, t := range next {
			if c := t.Step.Channel; c >= 0 && !o.Model.Channels[c].Broadcast {
				has["handshake"] = true
			} else if len(t.Step.Moves) > 2 {
				has["broadcast to two"] = true
			}
		}
	}
	return has
}

func onCycle(next [][]int, start int) bool {
	seen := make([]bool, len(next))
	for todo := []int{start}; len(todo) > 0; todo = todo[1:] {
		for _, n := range next[todo[0]] {
			if !seen[n] {
				seen[n], todo = true, append(todo, n)
			}
		}
	}
	return seen[start]
}

func TestBare(t *testing.T) {
	for text, want := range map[string]string{
		"guard ((a - b) - (c - (d * e)));":                           "guard a - b - (c - d * e);",
		"assign (c ? (x = 1) : (y = (z = 2)));":                      "assign c ? x = 1 : y = z = 2;",
		"assign ((a ? b : c) ? x : y) = (-(-1));":                    "assign ((a ? b : c) ? x : y) = - -1;",
		"if (a) (--(++x)) = f((x++), (s = t).m);":                    "if (a) -- ++x = f(x++, (s = t).m);",
		"guard ((a * (sum (i : T) (b + i))) + c);":                   "guard (a * sum (i : T) b + i) + c;",
		"sync (a ? c : d)?; assign x = a[(i + 1)];":                  "sync (a ? c : d)?; assign x = a[i + 1];",
		"property p: ((AG (x < 3)) && (A (p U (q W (!(a || b))))));": "property p: AG x < 3 && A (p U q W !(a || b));",
	} {
		if got := strings.TrimSpace(Bare(text)); got != want {
			t.Errorf("%s\nbecomes %s\nwant    %s", text, got, want)
		}
	}
}

func TestShrink(t *testing.T) {
	synchronises := func(text string) bool {
		_, err := Load(text)
		return err == nil && strings.Contains(text, "sync ")
	}
	seed := 0
	for !synchronises(draw(t, seed).Text) {
		seed++
	}
	text := draw(t, seed).Text
	if small := Shrink(text, synchronises); !synchronises(small) || len(small) > len(text)/3 {
		t.Errorf("shrank\n%s\nto\n%s", text, small)
	}
}
