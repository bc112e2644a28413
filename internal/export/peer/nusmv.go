package peer

import (
	"regexp"
	"strconv"

	"github.com/symabs/symabs/internal/export"
)

const orderFile = "model.ord"

// NuSMV uses BDDs with dynamic reordering, from the exported order. It prints an invariant's expression in place of its
// name, and counts from 10^6 on are rounded.
var NuSMV = &Checker{
	Name: "nusmv", Target: export.SMV, file: "model.smv", programs: []string{"NuSMV"},
	commands: func(Options) ([][]string, []string) {
		return nil, []string{"NuSMV", "-i", orderFile, "-r", "-dynamic", "-dcx", "model.smv"}
	},
	read: func(output string) Report {
		var r Report
		for _, m := range nusmvFalse.FindAllStringSubmatch(output, -1) {
			r.Violated = append(r.Violated, m[1])
		}
		if m := nusmvStates.FindStringSubmatch(output); m != nil {
			r.States, _ = strconv.ParseInt(m[1], 10, 64)
			r.Complete = true
		}
		return r
	},
}

var (
	nusmvFalse  = regexp.MustCompile(`(?m)^-- (?:invariant|specification) (.*?) +is false`)
	nusmvStates = regexp.MustCompile(`reachable states: (\S+)`)
)
