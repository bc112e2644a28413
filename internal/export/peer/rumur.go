package peer

import (
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/symabs/symabs/internal/export"
)

// Rumur searches on two threads. It does not go on from a state that violates an invariant.
var Rumur = &Checker{
	Name: "rumur", Target: export.Murphi, file: "model.m", programs: []string{"rumur", "cc"},
	commands: func(o Options) ([][]string, []string) {
		rumur := []string{
			"rumur", "--deadlock-detection", "off", "--counterexample-trace", "off", "--symmetry-reduction", "off",
			"--scalarset-schedules", "off", "--colour", "off", "--output", "model.c",
		}
		cc := compile(o, "-std=c11", "model.c", "-lpthread")
		if o.Testing {
			rumur = append(rumur, "--threads", "1", "--max-errors", "1000000000")
		} else {
			// Rumur divides the capacity by the size of a state to get the number of buckets.
			capacity := min(max(o.States, 1<<12), 1<<26) * 2 * int64(o.Bits/8+1)
			rumur = append(rumur, "--threads", "2", "--set-capacity", strconv.FormatInt(capacity, 10))
			cc = append(cc, "-flto")
		}
		if runtime.GOARCH == "amd64" {
			cc = append(cc, "-mcx16")
		} else if runtime.GOOS == "linux" {
			cc = append(cc, "-latomic")
		}
		return [][]string{append(rumur, "model.m"), cc}, []string{verifier()}
	},
	read: func(output string) Report {
		r := Report{Faulty: strings.Contains(output, "fault at ")}
		for _, m := range rumurInvariant.FindAllStringSubmatch(output, -1) {
			r.Violated = append(r.Violated, m[1])
		}
		if m := rumurStates.FindStringSubmatch(output); m != nil {
			r.States, _ = strconv.ParseInt(m[1], 10, 64)
			// Any other error, such as an overflow in Rumur's own arithmetic, makes the run worthless.
			r.Complete = strings.Count(output, "The following is the error trace") == strings.Count(output, "fault at ")+len(r.Violated)
		}
		return r
	},
}

var (
	rumurInvariant = regexp.MustCompile(`invariant "(.*)" failed`)
	rumurStates    = regexp.MustCompile(`(\d+) states, \d+ rules fired`)
)
