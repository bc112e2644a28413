package peer

import (
	"fmt"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

	"github.com/symabs/symabs/internal/export"
)

// Spin searches on one core, depth first. It swaps a deep stack to a file (SC), so that no depth
// limit can cut the search short.
var Spin = &Checker{
	Name: "spin", Target: export.Promela, file: "model.pml", programs: []string{"spin", "cc"},
	commands: func(o Options) ([][]string, []string) {
		// There is one process and no array, so reduction and bound checks would only cost time.
		cc := compile(o, "-DSAFETY", "-DSC", "-DNOREDUCE", "-DNOBOUNDCHECK", "-DNOFAIR",
			fmt.Sprintf("-DVECTORSZ=%d", max(1024, o.Bits)), "pan.c")
		run := []string{verifier(), "-n", "-m100000", fmt.Sprintf("-w%d", min(max(bits.Len64(uint64(o.States)), 12), 27))}
		if o.Testing {
			run = append(run, "-c0")
		}
		return [][]string{{"spin", "-o2", "-a", "model.pml"}, cc}, run
	},
	read: func(output string) Report {
		var r Report
		for _, m := range spinAlarm.FindAllStringSubmatch(output, -1) {
			if m[1] == "fault" {
				r.Faulty = true
			} else {
				r.Violated = append(r.Violated, m[2])
			}
		}
		if m := spinStates.FindStringSubmatch(output); m != nil {
			r.States, _ = strconv.ParseInt(m[1], 10, 64) // from 10^8 on, Spin rounds
			r.Complete = r.Faulty || r.Violated != nil ||
				strings.Contains(output, "errors: 0") && !strings.Contains(output, "Search not completed")
		}
		return r
	},
}

var (
	spinAlarm  = regexp.MustCompile(`assertion violated (property|fault)_(\w*)`)
	spinStates = regexp.MustCompile(`(\S+) states, stored`)
)
