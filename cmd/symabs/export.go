package main

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export"
	"github.com/symabs/symabs/internal/show/safefile"
)

func exportCommand() *command {
	return &command{
		name: "export", args: "--to promela|murphi|smv FILE...", summary: "translate the model for Spin, Rumur or NuSMV",
		about: `The result has the same states and steps. A model that the target cannot express is
refused; a property that it cannot express is left out, with a warning. With --abstract it is
the may-model that is translated, or with --must the must-model. Only some verdicts then carry
over to the concrete model; the comments that symabs abstract writes say which.
Beside NAME.smv it writes NAME.ord, the variable order for NuSMV -i.`,
		examples: `symabs export --to promela -o postal.pml postal.mas
symabs export --to murphi -p bstuff --abstract postal.mas`,
		define: defineExport,
	}
}

func defineExport(a *app, flags *pflag.FlagSet) action {
	to := defineChoice(flags, "to", "", "the language to write", string(export.Promela), string(export.Murphi), string(export.SMV))
	out := defineOutput(flags, "output", "o", safefile.Export, "write to `FILE` (default standard output)")
	model := defineModel(flags).withProperties(flags)
	f := defineJob(flags, model, defineHiding(flags))
	return func(files []string) error {
		if to.word == "" {
			return errors.New("say which language to write: --to promela, --to murphi or --to smv")
		}
		target := export.Target(to.word)
		return a.work(f, files, []*output{out}, func(j *job) error {
			if asked := j.model.Properties; j.abstract {
				if err := a.replaceModel(j); err != nil {
					return err
				}
				a.warnOfLost(j, asked)
			}
			var text bytes.Buffer
			omitted, err := await(j, func() ([]*frontend.Error, error) {
				return export.Omitted(j.model, target), export.Write(j.ctx, &text, j.model, target, export.Options{MaxMemory: j.engine.MaxMemory, Order: j.engine.Order})
			})
			if err != nil {
				return err
			}
			for _, property := range omitted {
				a.diagnostics.Warn(property.Pos, property.Message)
			}
			if err := a.write(out, text.Bytes()); err != nil {
				return err
			}
			if target == export.SMV && extension(out.Path) == "smv" {
				a.writeOrder(out.Path, export.Order(text.Bytes()))
			}
			return nil
		})
	}
}

// writeOrder puts an order file beside an SMV file, which is whole without it.
func (a *app) writeOrder(smv string, order []byte) {
	out := &output{Path: strings.TrimSuffix(smv, filepath.Ext(smv)) + ".ord", Kind: safefile.Order}
	if err := a.write(out, order); err != nil {
		a.diagnostics.Warn(frontend.Pos{}, err.Error())
	}
}

// warnOfLost names the properties that did not make it into the job's abstract model.
func (a *app) warnOfLost(j *job, asked []*frontend.Property) {
	kept := propertyNames(j.model.Properties)
	for _, p := range asked {
		if !slices.Contains(kept, p.Name) {
			a.diagnostics.Warn(frontend.Pos{}, fmt.Sprintf("%s is left out of the %s-model; symabs abstract says why", p.Name, j.side()))
		}
	}
}
