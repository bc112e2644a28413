package main

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/examples"
	"github.com/symabs/symabs/internal/show/safefile"
)

func exampleCommand() *command {
	return &command{
		name: "example", args: "[NAME]", summary: "print an example model, or list them",
		examples: `symabs example
symabs example postal > postal.mas
symabs example mutex -o mutex.mas`,
		define: defineExample,
	}
}

func defineExample(a *app, flags *pflag.FlagSet) action {
	out := defineOutput(flags, "output", "o", safefile.Example, "write the model to `FILE`")
	return func(args []string) error {
		names := exampleNames()
		if len(args) == 0 && out.Path == "" {
			rows := [][]string{{"name", "model"}}
			for _, name := range names {
				rows = append(rows, []string{name, firstSentence(string(exampleText(name)))})
			}
			a.Out.Table("", rows)
			return nil
		}
		if len(args) != 1 {
			return errors.New("name one example; symabs example lists them")
		}
		name := strings.TrimSuffix(args[0], ".mas")
		if !slices.Contains(names, name) {
			return unknown("example", name, names)
		}
		return a.write(out, exampleText(name))
	}
}

func exampleNames() []string {
	files, _ := fs.Glob(examples.Files, "*.mas") // the pattern is well formed
	return namesOf(files, func(file string) string { return strings.TrimSuffix(file, ".mas") })
}

// exampleText takes one of exampleNames.
func exampleText(name string) []byte {
	text, _ := examples.Files.ReadFile(name + ".mas")
	return text
}

func firstSentence(model string) string {
	line, _, _ := strings.Cut(strings.TrimPrefix(model, "// "), "\n")
	sentence, _, _ := strings.Cut(line, ".")
	return sentence
}
