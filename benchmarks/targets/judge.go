package main

import (
	"fmt"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// An outcome says whether a target is met.
type outcome string

const (
	met        outcome = "met"
	missed     outcome = "**missed**"
	unmeasured outcome = "not measured"
)

func metIf(ok bool) outcome {
	if ok {
		return met
	}
	return missed
}

func (b *bench) add(row, work, measured, ratio, target string, result outcome) {
	if b.small {
		result = "not judged"
	}
	b.table = append(b.table, []string{row, work, measured, ratio, target, string(result)})
}

// agree reports whether runs of one question gave one answer. If not, the command fails.
func (b *bench) agree(results ...sweep.Result) bool {
	err := sweep.Agree(results...)
	b.problems = append(b.problems, err)
	return err == nil
}

func seconds(r sweep.Result) string {
	switch r.Status {
	case sweep.Done:
		return r.Time() + " s"
	case "":
		return "not installed"
	}
	return fmt.Sprintf("%s after %s s", r.Status, sweep.Figure(r.Seconds))
}

func cost(r sweep.Result) string { return fmt.Sprintf("%s, %s MB", seconds(r), r.Memory()) }

// speedUp judges whether ours is at least factor times as fast as theirs. If theirs was stopped at
// a limit, the ratio is only a lower bound, which can show that a target is met but not missed.
func speedUp(ours, theirs sweep.Result, factor float64) (string, outcome) {
	ratio := theirs.Seconds / ours.Seconds
	switch {
	case ours.Status != sweep.Done:
		return "", missed
	case theirs.Status == sweep.Done:
		return sweep.Figure(ratio), metIf(ratio >= factor)
	case theirs.Status != sweep.Timeout && theirs.Status != sweep.Memout:
		return "", unmeasured
	case ratio >= factor:
		return "> " + sweep.Figure(ratio), met
	}
	return "> " + sweep.Figure(ratio), unmeasured
}

// slowDown judges whether hard takes at most factor times as long as easy.
func slowDown(easy, hard sweep.Result, factor float64) (string, outcome) {
	ratio := hard.Seconds / easy.Seconds
	switch {
	case easy.Status != sweep.Done || hard.Status == sweep.Failed:
		return "", missed
	case hard.Status != sweep.Done:
		return "> " + sweep.Figure(ratio), missed
	}
	return sweep.Figure(ratio), metIf(ratio <= factor)
}
