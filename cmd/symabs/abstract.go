package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/safefile"
)

func abstractCommand() *command {
	return &command{
		name: "abstract", args: "--may|--must FILE...", summary: "write the may- or must-model as .mas or Uppaal .xml",
		about: `The result is an agent graph that symabs and Uppaal can read. Where no graph can express
the abstraction, symabs says why and writes nothing.`,
		examples: `symabs abstract --may postal.mas
symabs abstract --must --abstract=A1 -o must.xml postal.mas`,
		define: defineAbstract,
	}
}

func defineAbstract(a *app, flags *pflag.FlagSet) action {
	out := defineOutput(flags, "output", "o", safefile.Abstract, "write to `FILE`, which ends in .mas or .xml (default standard output)")
	format := defineChoice(flags, "format", "", "the format, where the name of the output does not tell", "mas", "xml")
	hiding := defineHiding(flags)
	f := defineJob(flags, defineModel(flags).withProperties(flags), hiding)
	return func(files []string) error {
		if !hiding.may && !hiding.must {
			return errors.New("say which model to write: --may, which can prove A formulas, or --must, which can refute them")
		}
		if format.word == "" && !isStdout(out.Path) && format.Set(extension(out.Path)) != nil {
			return fmt.Errorf("cannot tell the format of %s: end its name in .mas or .xml, or give --format", out.Path)
		}
		language := abstraction.MAS
		if format.word == "xml" {
			language = abstraction.XML
		}
		return a.work(f, files, []*output{out}, func(j *job) error {
			text, err := writeAbstract(j, language)
			if err != nil {
				return err
			}
			return a.write(out, text)
		})
	}
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func writeAbstract(j *job, format abstraction.Format) ([]byte, error) {
	o := j.hiding
	if o.Side == abstraction.Both {
		o.Side = abstraction.May
	}
	return await(j, func() ([]byte, error) { return abstraction.Write(j.ctx, j.model, format, o) })
}

// replaceModel puts the abstract agent graph in the place of the job's model.
func (a *app) replaceModel(j *job) error {
	text, err := writeAbstract(j, abstraction.MAS)
	if err != nil {
		return err
	}
	m, err := await(j, func() (*frontend.Model, error) {
		return frontend.Parse([]frontend.File{{Name: j.side() + "-model.mas", Data: text}}, frontend.Options{})
	})
	if err == nil {
		j.model, j.engine.Order, a.diagnostics.Model = m, nil, m
	}
	return err
}

// side names the one abstract model that a job is about.
func (j *job) side() string {
	if j.hiding.Side == abstraction.Must {
		return "must"
	}
	return "may"
}
