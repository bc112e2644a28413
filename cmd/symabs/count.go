package main

import (
	"math/big"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/symbolic"
)

func countCommand() *command {
	return &command{
		name: "count", args: "FILE...", summary: "count the reachable states, exactly",
		about: `Prints the number alone. States that differ only in meta variables count as one. A step that
faults is not taken; if one is reachable, it is also reported, and the exit code is 4.

With --abstract it counts the abstract states that the may-model reaches, or with --must the
must-model, and looks for no fault. The abstraction is the declared or named ones together. With
--abstract=auto, or if none is declared, it is one for all the chosen properties: it removes what
influences neither them nor whether a step is possible or faults, and the rest where it is dead.
That is not what check --abstract=auto refines for each property, so their counts may differ.`,
		examples: `symabs count -D NV=12 postal.mas
symabs count --abstract=A1 --must postal.mas`,
		define: defineCount,
	}
}

func defineCount(a *app, flags *pflag.FlagSet) action {
	model, hiding := defineModel(flags).withSweeps(flags).withProperties(flags), defineHiding(flags)
	a.defineJSON(flags)
	f := defineJob(flags, model, hiding)
	return func(files []string) error {
		if len(model.axes) > 0 {
			return a.sweep(f, files)
		}
		return a.work(f, files, nil, func(j *job) error {
			states, err := await(j, func() (*big.Int, error) {
				if j.abstract {
					return abstraction.Count(j.ctx, j.model, j.hiding)
				}
				return symbolic.Count(j.ctx, j.model, j.engine)
			})
			if states != nil {
				if a.document.States = states.String(); !a.json {
					a.Out.Text(a.document.States)
				}
			}
			return err
		})
	}
}
