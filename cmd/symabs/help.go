package main

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/show/console"
)

func helpCommand() *command {
	return &command{
		name: "help", args: "[COMMAND]", summary: "explain a command and its flags",
		define: func(a *app, _ *pflag.FlagSet) action {
			return func(args []string) error {
				if len(args) == 0 {
					printOverview(a.Out)
					return nil
				}
				if len(args) > 1 {
					return errors.New("help explains one command at a time")
				}
				c, err := findCommand(args[0])
				if err == nil {
					printHelp(a.Out, c, flagsOf(c))
				}
				return err
			}
		},
	}
}

// flagsOf returns the flags of a command that will not be run.
func flagsOf(c *command) *pflag.FlagSet {
	flags, _ := new(app).prepare(c)
	return flags
}

func printOverview(to *console.Stream) {
	to.Text("symabs checks properties of multi-agent models, symbolically and with abstraction.")
	printSection(to, "Usage", "symabs COMMAND [flags] FILE...")
	var list strings.Builder
	for _, c := range commands() {
		list.WriteString(console.Pad(c.name, 12) + c.summary + "\n")
	}
	printSection(to, "Commands", list.String())
	printSection(to, "Examples", `symabs example postal > postal.mas
symabs check --abstract postal.mas
symabs check --abstract=auto model.xml queries.q
symabs help check`)
}

func printHelp(to *console.Stream, c *command, flags *pflag.FlagSet) {
	to.Text("symabs " + c.name + ": " + c.summary)
	usage := "symabs " + c.name
	if flags.HasFlags() {
		usage += " [flags]"
	}
	printSection(to, "Usage", usage+" "+c.args)
	if c.about != "" {
		to.Text("\n" + c.about)
	}
	all := allFlags(flags)
	forms, width := namesOf(all, flagForm), 0
	for _, form := range forms {
		width = max(width, len(form))
	}
	var list strings.Builder
	for i, f := range all {
		list.WriteString(console.Pad(forms[i], width+2) + flagUsage(f) + "\n")
	}
	printSection(to, "Flags", list.String())
	printSection(to, "Examples", c.examples)
}

func printSection(to *console.Stream, title, body string) {
	if body == "" {
		return
	}
	to.Line()
	to.Line(console.Bold.Of(title + ":"))
	for line := range strings.Lines(body) {
		to.Text("  " + line)
	}
}

// flagForm shows how a flag is written.
func flagForm(f *pflag.Flag) string {
	form := "    --" + f.Name
	if f.Shorthand != "" {
		form = "-" + f.Shorthand + ", --" + f.Name
	}
	switch value, _ := pflag.UnquoteUsage(f); {
	case f.Value.Type() == "bool":
		return form
	case f.NoOptDefVal != "":
		return form + "[=" + value + "]"
	default:
		return form + " " + value
	}
}

func flagUsage(f *pflag.Flag) string {
	_, usage := pflag.UnquoteUsage(f)
	switch f.DefValue {
	case "", "0", "false", "[]":
		return usage
	}
	return usage + " (default " + f.DefValue + ")"
}
