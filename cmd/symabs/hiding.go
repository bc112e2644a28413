package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
)

// allDeclared is the value of a bare --abstract. No abstraction can have it as a name.
const allDeclared = "*"

// hidingFlags choose abstractions and the abstract model.
type hidingFlags struct {
	names     []string // nil without --abstract
	may, must bool
	level     *choice
}

func defineHiding(flags *pflag.FlagSet) *hidingFlags {
	f := &hidingFlags{}
	flags.Func("abstract", "apply all the declared abstractions, or those with these `NAMES`; =auto finds one", func(list string) error {
		f.names = append(f.names, splitNames(list)...)
		return nil
	})
	flags.Lookup("abstract").NoOptDefVal = allDeclared
	flags.BoolVar(&f.may, "may", false, "use only the may-model; implies --abstract")
	flags.BoolVar(&f.must, "must", false, "use only the must-model; implies --abstract")
	f.level = defineLevel(flags)
	return f
}

func defineLevel(flags *pflag.FlagSet) *choice {
	return defineChoice(flags, "level", "template", "find local domains on each agent alone, or on the whole system", "template", "system")
}

func levelOf(c *choice) abstraction.Level {
	if c.word == "system" {
		return abstraction.System
	}
	return abstraction.Template
}

// wanted reports whether the command is about an abstract model.
func (f *hidingFlags) wanted() bool { return f.names != nil || f.may || f.must }

// validate finds the mistakes that show without the model.
func (f *hidingFlags) validate(files []string) error {
	if f.may && f.must {
		return errors.New("--may and --must exclude each other")
	}
	if len(f.names) > 1 && slices.Contains(f.names, "auto") {
		return errors.New("--abstract=auto cannot be combined with other abstractions")
	}
	for _, file := range files {
		if _, err := os.Stat(file); err != nil && file != standardInput && slices.Contains(f.names, allDeclared) && !strings.ContainsAny(file, `./\`) {
			return fmt.Errorf("no file %q; to name an abstraction, write --abstract=%s", file, file)
		}
	}
	return nil
}

// options returns what the flags ask of the abstraction package.
func (f *hidingFlags) options(j *job) (abstraction.Options, error) {
	o := abstraction.Options{Engine: j.engine, Level: levelOf(f.level)}
	if f.may {
		o.Side = abstraction.May
	} else if f.must {
		o.Side = abstraction.Must
	}
	if !f.wanted() || slices.Contains(f.names, "auto") {
		return o, nil
	}
	declared := abstractionNames(j.model.Abstractions)
	for _, name := range f.names {
		if name != allDeclared && !slices.Contains(declared, name) {
			return o, fmt.Errorf("--abstract: %w", unknown("abstraction", name, append(declared, "auto")))
		}
	}
	for _, candidate := range j.model.Abstractions {
		if f.names == nil || slices.Contains(f.names, allDeclared) || slices.Contains(f.names, candidate.Name) {
			o.Use = append(o.Use, candidate)
		}
	}
	return o, nil
}

func abstractionNames(list []*frontend.Abstraction) []string {
	return namesOf(list, func(a *frontend.Abstraction) string { return a.Name })
}
