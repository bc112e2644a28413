package main

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/completion"
)

func completionCommand() *command {
	return &command{
		name: "completion", args: "bash|zsh|fish", summary: "print a script that completes commands and flags",
		examples: `source <(symabs completion bash)     # in ~/.bashrc
source <(symabs completion zsh)      # in ~/.zshrc, after compinit
symabs completion fish | source      # in ~/.config/fish/config.fish`,
		define: func(a *app, _ *pflag.FlagSet) action {
			return func(args []string) error {
				if len(args) != 1 {
					return errors.New("name one shell: bash, zsh or fish")
				}
				if !slices.Contains(completion.Shells(), args[0]) {
					return unknown("shell", args[0], completion.Shells())
				}
				a.Out.Data([]byte(completion.Script(args[0], describeCommands())))
				return nil
			}
		},
	}
}

func describeCommands() []completion.Command {
	all := commands()
	words := map[string][]string{
		"example":    exampleNames(),
		"completion": completion.Shells(),
		"help":       namesOf(all, func(c *command) string { return c.name }),
	}
	var described []completion.Command
	for _, c := range all {
		d := completion.Command{Name: c.name, Summary: c.summary, Words: words[c.name]}
		for _, f := range allFlags(flagsOf(c)) {
			value, usage := pflag.UnquoteUsage(f)
			flag := completion.Flag{Long: f.Name, Short: f.Shorthand, Usage: usage, Value: f.NoOptDefVal == "", File: value == "FILE"}
			if options, ok := f.Value.(*choice); ok {
				flag.Words = options.words
			}
			d.Flags = append(d.Flags, flag)
		}
		d.Flags = append(d.Flags, completion.Flag{Long: "help", Short: "h", Usage: "explain this command"})
		described = append(described, d)
	}
	return described
}
