package main

import (
	"cmp"
	"math/bits"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/symbolic"
)

// explainLimit says how far a job came before its time or memory ran out, and what to try.
func (a *app) explainLimit(j *job, f *jobFlags) {
	kind, s := a.document.Stopped, j.engine.Monitor.Stats()
	if kind != "time" && kind != "memory" {
		return
	}
	if j.model == nil {
		a.document.Reached = report.NewShortfall(nil, "load", nil, nil, []string{largerLimit(kind)})
	} else {
		if s.Bits == nil {
			s.Bits = declaredBits(j.model)
		}
		a.document.Reached = report.NewShortfall(j.model, cmp.Or(s.LastPhase, "load"), s.States, s.Bits, append(advice(j, f), largerLimit(kind)))
	}
	a.document.Reached.Print(a.Err)
}

func declaredBits(m *frontend.Model) (all []int) {
	for _, c := range m.Cells {
		all = append(all, bits.Len(uint(c.Hi-c.Lo)))
	}
	return all
}

// advice lists what may shrink a job, the most promising first.
func advice(j *job, f *jobFlags) (all []string) {
	switch declared := abstractionNames(j.model.Abstractions); {
	case f.hiding == nil:
	case !j.abstract && len(declared) > 0:
		all = append(all, "--abstract, which applies "+report.List(declared)+"; or --abstract=auto, which finds what to hide")
	case !j.abstract && !j.model.Timed:
		all = append(all, "--abstract, which finds variables to hide and keeps the verdicts true of the full model")
	case j.hiding.Use != nil && !j.model.Timed:
		all = append(all, "--abstract=auto, or an abstraction that removes the widest variables")
	default:
		all = append(all, "--abstract with an abstraction of your own, which removes or merges the widest variables")
	}
	if j.engine.Search != symbolic.Race || f.backend.word != "native" || f.order != "" {
		all = append(all, "the defaults of --engine, --bdd and --order, which race several ways")
	}
	if f.checks && len(j.model.Properties) > 1 {
		all = append(all, "one property at a time, with -p")
	}
	return append(all, "a smaller instance, with -D NAME=VALUE")
}

func largerLimit(kind string) string {
	if kind == "time" {
		return "a longer --timeout"
	}
	return "a larger --max-memory"
}
