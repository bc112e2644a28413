package sweep

import (
	"fmt"
	"strconv"
)

// A Status says how a run ended.
type Status string

// The statuses.
const (
	Done    Status = "done"
	Timeout Status = "timeout"
	Memout  Status = "memout"
	Failed  Status = "failed"
)

// A Result is a measured cell. Times are of whole processes, by the wall clock.
type Result struct {
	Cell
	Status  Status `json:"status"`
	Verdict string `json:"verdict,omitempty"`
	States  string `json:"states,omitempty"`

	Seconds        float64 `json:"seconds"`
	CountSeconds   float64 `json:"count_seconds,omitempty"`   // of a second run, if the check did not see all states
	CompileSeconds float64 `json:"compile_seconds,omitempty"` // a peer's translator and C compiler
	PeakBytes      int64   `json:"peak_bytes,omitempty"`      // resident; unknown on Windows

	Command string `json:"command"`
	Message string `json:"message,omitempty"` // why it failed

	Build        string  `json:"build"` // a hash of the symabs binary
	Machine      string  `json:"machine"`
	LimitSeconds float64 `json:"limit_seconds"`
	LimitBytes   int64   `json:"limit_bytes"`
}

// Time gives the seconds, or why there are none.
func (r Result) Time() string {
	if r.Status != Done {
		return string(r.Status)
	}
	return Figure(r.Seconds)
}

// Memory gives the peak in megabytes.
func (r Result) Memory() string {
	if r.PeakBytes == 0 {
		return "?"
	}
	return fmt.Sprintf("%.0f", float64(r.PeakBytes)/1e6)
}

// Figure rounds a measurement to about three digits.
func Figure(v float64) string {
	decimals := 3
	for limit := 1.0; v >= limit && decimals > 0; limit *= 10 {
		decimals--
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

// Short writes a count of more than 15 digits with an exponent, cut after three digits.
func Short(count string) string {
	if len(count) <= 15 {
		return count
	}
	return fmt.Sprintf("%s.%se+%d", count[:1], count[1:3], len(count)-1)
}

// Agree returns an error if two finished runs of one question give different answers.
func Agree(results ...Result) error {
	var verdict, states Result
	for _, r := range results {
		if r.Status != Done {
			continue
		}
		if verdict.Verdict == "" {
			verdict = r
		} else if r.Verdict != "" && r.Verdict != verdict.Verdict {
			return fmt.Errorf("%s says %s, but %s says %s", verdict.Cell, verdict.Verdict, r.Cell, r.Verdict)
		}
		if states.States == "" {
			states = r
		} else if r.States != "" && r.States != states.States {
			return fmt.Errorf("%s has %s states, but %s has %s", states.Cell, states.States, r.Cell, r.States)
		}
	}
	return nil
}
