package main

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/symbolic"
)

func infoCommand() *command {
	return &command{
		name: "info", args: "FILE...", summary: "list the agents, variables, ranges, bits and order",
		about: `Shows the model as the engine sees it, without searching its states. Variables are listed
in the order of the decision diagrams, top first; one that never changes takes no bits.
Clocks have no place in that order, and are listed by themselves.`,
		examples: `symabs info postal.mas
symabs info --print-order postal.mas > order.txt
symabs count --order order.txt postal.mas`,
		define: defineInfo,
	}
}

func defineInfo(a *app, flags *pflag.FlagSet) action {
	model := defineModel(flags)
	orderOnly := flags.Bool("print-order", false, "print only the order, as --order reads it")
	a.defineJSON(flags)
	f := defineJob(flags, model, nil)
	return func(files []string) error {
		if flags.Changed("print-order") && flags.Changed("json") {
			return errors.New("--print-order and --json exclude each other")
		}
		return a.work(f, files, nil, func(j *job) error {
			slots, err := await(j, func() ([]symbolic.Slot, error) { return symbolic.Layout(j.ctx, j.model, j.engine) })
			if err != nil {
				return err
			}
			info := report.NewInfo(j.model)
			for _, slot := range slots {
				info.Add(j.model.Cells[slot.Cell], [2]int{slot.Lo, slot.Hi}, slot.Bits, slot.Assumed)
			}
			switch {
			case a.json:
				a.document.Model = info
			case *orderOnly:
				info.PrintOrder(a.Out)
			default:
				info.Print(a.Out)
			}
			return nil
		})
	}
}
