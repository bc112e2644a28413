package main

import (
	"errors"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/draw"
	"github.com/symabs/symabs/internal/show/safefile"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func drawCommand() *command {
	return &command{
		name: "draw", args: "-o FILE FILE...", summary: "draw the agents, their combined graph, or the states",
		about: `With --abstract, the agents and the combined graph mark what is hidden, and the states are
those of the may-model. With --may or --must, all three show that abstract model.
A graph that is too large to read is refused with its size. The state graph cannot show time,
so it is refused for a model that uses clocks.`,
		examples: `symabs draw -o agents.svg postal.mas
symabs draw --graph combined --var Voter.x -o combined.png asv.mas
symabs draw --graph states --may -o may.svg asv.mas`,
		define: defineDraw,
	}
}

type drawFlags struct {
	graph *choice
	vars  []string
	lower bool
}

func defineDraw(a *app, flags *pflag.FlagSet) action {
	out := defineOutput(flags, "output", "o", safefile.Picture, "write to `FILE`, which ends in .svg, .png or .dot")
	format := defineChoice(flags, "format", "", "the format, where the name of the output does not tell", "svg", "png", "dot")
	d := &drawFlags{graph: defineChoice(flags, "graph", "agents", "what to draw", "agents", "combined", "states")}
	flags.StringArrayVar(&d.vars, "var", nil, "show the local domains of a `VARIABLE`; can be repeated")
	flags.BoolVar(&d.lower, "lower", false, "show the lower domains, not the upper")
	model := defineModel(flags).withProperties(flags)
	f := defineJob(flags, model, defineHiding(flags))
	return func(files []string) error {
		name := out.Path
		switch {
		case len(d.vars) > 0 && d.graph.word == "states":
			return errors.New("--var shows domains in locations, and --graph states has none")
		case len(d.vars) == 0 && d.lower:
			return errors.New("--lower needs a variable: name one with --var")
		case format.word == "png" && isStdout(name) && a.Out.IsTerminal():
			return errors.New("a terminal cannot show a PNG file: name one with -o")
		case format.word != "":
			name = "picture." + format.word
		case isStdout(name):
			return errors.New("no output: name a .svg, .png or .dot file with -o, or give --format")
		}
		encoding, err := draw.FormatOf(name)
		if err != nil {
			return err
		}
		return a.work(f, files, []*output{out}, func(j *job) error {
			data, err := a.draw(j, d, encoding)
			if err != nil {
				return err
			}
			return a.write(out, data)
		})
	}
}

func (a *app) draw(j *job, d *drawFlags, encoding draw.Format) (data []byte, err error) {
	var o draw.Options
	switch {
	case !j.abstract:
	case j.hiding.Side != abstraction.Both || d.graph.word == "states":
		o.Title, err = "The "+j.side()+"-model", a.replaceModel(j)
	default:
		o.Hidden, err = hidden(j)
	}
	if err == nil && len(d.vars) > 0 {
		o.Domains, err = a.findDomains(j, d.vars, abstraction.DomainOptions{Level: j.hiding.Level, Lower: d.lower, Combined: d.graph.word == "combined"})
	}
	if err == nil && d.graph.word == "states" && !j.model.Timed {
		o.Count, err = await(j, func() (*big.Int, error) { return symbolic.Count(j.ctx, j.model, j.engine) })
		if fault, ok := errors.AsType[*verdict.Fault](err); ok {
			a.diagnostics.Warn(fault.Pos, "a fault is reachable: "+fault.Message)
			err = nil
		}
	}
	if err != nil {
		return nil, err
	}
	build := map[string]func(*frontend.Model, draw.Options) (*draw.Picture, error){
		"agents": draw.Agents, "combined": draw.Combined, "states": draw.States,
	}[d.graph.word]
	return await(j, func() ([]byte, error) {
		picture, err := build(j.model, o)
		if err != nil {
			return nil, err
		}
		return picture.Encode(encoding)
	})
}

// hidden returns the abstractions in use, or else the one that is found for the properties.
func hidden(j *job) ([]*frontend.Abstraction, error) {
	if len(j.hiding.Use) > 0 {
		return j.hiding.Use, nil
	}
	found, err := await(j, func() (*frontend.Abstraction, error) {
		return abstraction.Find(j.ctx, j.model, j.model.Properties, j.hiding)
	})
	if found == nil {
		return nil, err
	}
	return []*frontend.Abstraction{found}, err
}
