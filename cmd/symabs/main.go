// Symabs checks properties of multi-agent models, symbolically and with abstraction.
//
//	symabs check --abstract postal.mas
//
// Run symabs help for the commands; docs/commands.md is their manual.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
)

// A command is one thing that symabs can do.
type command struct {
	name     string
	args     string // as in the usage line
	summary  string
	about    string
	examples string

	// define declares the flags and returns the action that reads them.
	define func(*app, *pflag.FlagSet) action
}

// An action runs a command on the arguments that are not flags.
type action func(args []string) error

func commands() []*command {
	return []*command{
		checkCommand(), countCommand(), domainCommand(), abstractCommand(), exportCommand(),
		drawCommand(), simulateCommand(), infoCommand(), lspCommand(), exampleCommand(), completionCommand(), helpCommand(), versionCommand(),
	}
}

func commandNames() []string { return namesOf(commands(), func(c *command) string { return c.name }) }

func findCommand(name string) (*command, error) {
	names := commandNames()
	if i := slices.Index(names, name); i >= 0 {
		return commands()[i], nil
	}
	if _, err := os.Stat(name); err == nil && strings.Contains(name, ".") {
		return nil, fmt.Errorf("the command comes first, as in: symabs check %s", name)
	}
	return nil, unknown("command", name, names)
}

// An app is the state of one run of the program.
type app struct {
	*console.Console
	stdin          io.Reader
	stdout, stderr io.Writer // for the runs that it starts
	words          []string  // the command and its flags
	started        time.Time
	diagnostics    report.Diagnostics
	outcome        outcome

	inputs   []string // files that no output may replace
	json     bool
	document report.Document // what --json prints at the end
}

func main() {
	signal.Ignore(syscall.SIGPIPE) // there may be files to write after the reader has left
	paceCollector()
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{Console: console.New(stdout, stderr), stdin: stdin, stdout: stdout, stderr: stderr, started: time.Now()}
	a.diagnostics.To = a.Err
	a.fail(a.dispatch(args))
	if a.json {
		a.document.Warnings = a.diagnostics.Warnings
		a.fail(a.document.Print(a.Out))
	}
	a.fail(a.Out.Failure())
	return exitCodes[a.outcome]
}

func (a *app) dispatch(args []string) error {
	if len(args) == 0 {
		printOverview(a.Err)
		a.note(badInput)
		return nil
	}
	name := args[0]
	switch {
	case name == "-h" || name == "--help":
		name = "help"
	case name == "-V" || name == "--version":
		name = "version"
	case strings.HasPrefix(name, "-"):
		a.json = asksForJSON(args)
		return fmt.Errorf("the command comes before %s; symabs help lists the commands", name)
	}
	c, err := findCommand(name)
	if err != nil {
		a.json = asksForJSON(args)
		return err
	}
	flags, act := a.prepare(c)
	a.words = []string{c.name}
	switch err := flags.ParseAll(args[1:], func(f *pflag.Flag, value string) error {
		a.words = append(a.words, "--"+f.Name+"="+value)
		return flags.Set(f.Name, value)
	}); {
	case errors.Is(err, pflag.ErrHelp):
		a.json = false
		printHelp(a.Out, c, flags)
		return nil
	case err != nil:
		a.json = flags.Lookup("json") != nil && asksForJSON(args)
		return explainFlagError(c, flags, err)
	}
	return act(flags.Args())
}

func (a *app) prepare(c *command) (*pflag.FlagSet, action) {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	return flags, c.define(a, flags)
}

func (a *app) defineJSON(flags *pflag.FlagSet) {
	flags.BoolVar(&a.json, "json", false, "print one JSON object in place of the text")
}

// asksForJSON looks for --json in arguments that cannot be parsed.
func asksForJSON(args []string) bool {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	return slices.Contains(args, "--json") || slices.Contains(args, "--json=true")
}
