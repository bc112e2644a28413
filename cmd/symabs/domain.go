package main

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
)

func domainCommand() *command {
	return &command{
		name: "domain", args: "--var VARIABLE FILE...", summary: "show the values that variables can have at each location",
		about: `The upper domain of a location holds every value that can occur there, and perhaps more.
The lower domain holds the value where it is certain, and is empty elsewhere. The variables
of one agent are taken together. Instances of a template that agree share their rows.`,
		examples: `symabs domain --var Voter.x asv.mas
symabs domain --var Voter.mem_sg --var Voter.mem_vt --lower postal.mas
symabs domain --var Voter.x --combined asv.mas`,
		define: defineDomain,
	}
}

func defineDomain(a *app, flags *pflag.FlagSet) action {
	model := defineModel(flags)
	items := flags.StringArray("var", nil, "a `VARIABLE`, such as x, Voter.x or Voter(2).a[1]; can be repeated")
	lower := flags.Bool("lower", false, "show the lower domains, not the upper")
	level := defineLevel(flags)
	combined := flags.Bool("combined", false, "show the locations of the combined graph; implies --level system")
	a.defineJSON(flags)
	f := defineJob(flags, model, nil)
	return func(files []string) error {
		a.document.Domains = []report.Domain{}
		if len(*items) == 0 {
			return errors.New("no variable: name one with --var, as in --var Voter.x")
		}
		if *combined {
			if flags.Changed("level") && level.word != "system" {
				return errors.New("--combined and --level template exclude each other")
			}
			level.word = "system"
		}
		return a.work(f, files, nil, func(j *job) error {
			domains, err := a.findDomains(j, *items, abstraction.DomainOptions{Level: levelOf(level), Lower: *lower, Combined: *combined})
			if err != nil {
				return err
			}
			if a.document.Domains = report.NewDomains(j.model, *items, domains); !a.json {
				bound := "upper"
				if *lower {
					bound = "lower"
				}
				a.Out.Text(fmt.Sprintf("%s domains at %s level", bound, level.word))
				report.Domains(a.Out, a.document.Domains)
			}
			return nil
		})
	}
}

// findDomains returns the domains of the named variables, and warns if they were widened.
func (a *app) findDomains(j *job, items []string, o abstraction.DomainOptions) ([]abstraction.Domain, error) {
	cells, err := lookUp(j.model, items)
	if err != nil {
		return nil, err
	}
	o.Engine = j.engine
	domains, err := await(j, func() ([]abstraction.Domain, error) { return abstraction.Domains(j.ctx, j.model, cells, o) })
	for _, d := range domains {
		if d.Widened {
			a.diagnostics.Warn(frontend.Pos{}, "these domains were costly, so they were widened: the upper ones may have rows that a fixpoint would not")
		}
	}
	return domains, err
}
