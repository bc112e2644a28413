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
		about: `Prints the number alone. With --abstract it counts the may-model, or with --must the
must-model. If a fault is reachable, it is also reported, and the exit code is 4.`,
		examples: `symabs count -D NV=12 postal.mas
symabs count --abstract=A1 --must postal.mas`,
		define: defineCount,
	}
}

func defineCount(a *app, flags *pflag.FlagSet) action {
	model, hiding := defineModel(flags).withProperties(flags), defineHiding(flags)
	a.defineJSON(flags)
	f := defineJob(flags, model, hiding)
	return func(files []string) error {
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
