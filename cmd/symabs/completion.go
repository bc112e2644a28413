package main

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"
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
				if !slices.Contains(shells, args[0]) {
					return unknown("shell", args[0], shells)
				}
				a.Out.Data([]byte(completionScript(args[0])))
				return nil
			}
		},
	}
}
