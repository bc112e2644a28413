package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/safefile"
	"github.com/symabs/symabs/internal/show/simulate"
	"github.com/symabs/symabs/internal/show/tracefile"
)

// maxRandomSteps bounds a random run, all of whose states are kept.
const maxRandomSteps = 100_000

func simulateCommand() *command {
	return &command{
		name: "simulate", args: "FILE...", summary: "step through the model by hand, at random, or along a saved trace",
		about: `With no flag, lists the enabled steps and lets you pick and undo them. With clocks, it
also shows the delays after which each step is possible, and lets you wait. print EXPR
evaluates an expression in the current state. On a terminal, lines can be edited, the up
arrow brings back earlier ones, and Tab completes commands and names.

A random run that meets a fault ends with exit code 4. A replay goes by names, so a trace
outlives edits to the model; it names the first step that no longer fits, with exit code 1.`,
		examples: `symabs simulate mutex.mas
symabs simulate --seed 7 --steps 50 postal.mas
symabs simulate --replay bug.json -i mutex.mas`,
		define: defineSimulate,
	}
}

type simulateFlags struct {
	model               *modelFlags
	random, interactive bool
	seed                uint64
	steps               int
	replay, property    string
	save                *output
}

func defineSimulate(a *app, flags *pflag.FlagSet) action {
	f := &simulateFlags{model: defineModel(flags)}
	flags.BoolVar(&f.random, "random", false, "take random steps")
	flags.Uint64Var(&f.seed, "seed", 0, "take the random steps that follow from this `NUMBER`")
	flags.IntVar(&f.steps, "steps", 20, "take this `NUMBER` of random steps")
	flags.StringVar(&f.replay, "replay", "", "follow the traces that --save-trace wrote to `FILE`")
	flags.StringVarP(&f.property, "property", "p", "", "replay only the trace of the property with this `NAME`")
	flags.BoolVarP(&f.interactive, "interactive", "i", false, "go on by hand after a random run or a replay")
	f.save = defineOutput(flags, "save-trace", "", safefile.Trace, "write the run to `FILE` at the end")
	return func(files []string) error {
		f.random = f.random || flags.Changed("seed") || flags.Changed("steps")
		if !flags.Changed("seed") {
			f.seed = rand.Uint64N(1_000_000)
		}
		switch {
		case f.random && f.replay != "":
			return errors.New("--replay excludes --random, --seed and --steps")
		case f.property != "" && f.replay == "":
			return errors.New("--property picks a trace, so it needs --replay")
		case slices.Contains(files, standardInput) && (f.interactive || !f.random && f.replay == ""):
			return errors.New("standard input cannot hold both the model and your commands; name a file, or use --random or --replay")
		case f.steps < 0 || f.steps > maxRandomSteps:
			return fmt.Errorf("--steps %d: want a number from 0 to the limit of %d", f.steps, maxRandomSteps)
		}
		a.protect(f.replay, files)
		if err := a.checkOutputs(f.save); err != nil {
			return err
		}
		return a.simulate(f, files)
	}
}

func (a *app) simulate(f *simulateFlags, files []string) error {
	traces, err := f.readTraces()
	if err != nil {
		return err
	}
	m, err := f.model.load(files, a.stdin)
	if err != nil {
		return err
	}
	a.adopt(m)
	ctx, release := context.WithCancel(context.Background())
	defer release()
	ctx = a.whileRead(ctx, []*output{f.save}, false)
	s, err := simulate.New(ctx, m, a.Out, &a.diagnostics, f.seed)
	if err != nil {
		return err
	}
	for i, entry := range traces {
		switch {
		case entry.Property == "":
		case i > 0 && entry.Property == traces[i-1].Property:
			a.Out.Line(console.Bold.Of(entry.Property), console.Plain.Of(", a twin of the run above"))
		default:
			a.Out.Line(console.Bold.Of(entry.Property), console.Plain.Of(", which was "+entry.Verdict))
		}
		if !s.Replay(&entry.Trace) {
			a.note(refuted)
		}
	}
	if f.random {
		a.Out.Text(fmt.Sprintf("a random run from seed %d", f.seed))
		if s.Random(f.steps) {
			a.note(faulty)
		}
	}
	if f.interactive || !f.random && f.replay == "" {
		keyboard, _ := a.stdin.(*os.File)
		a.fail(s.Interact(a.stdin, keyboard == nil || !term.IsTerminal(int(keyboard.Fd()))))
	}
	if f.save.Path == "" {
		return context.Cause(ctx)
	}
	run := tracefile.Entry{Trace: *tracefile.Name(m, s.Run())}
	return a.write(f.save, tracefile.File{Defines: f.model.defines, Traces: []tracefile.Entry{run}}.Encode())
}

// readTraces returns the traces to replay, and takes over the -D flags that they were made with.
func (f *simulateFlags) readTraces() ([]tracefile.Entry, error) {
	if f.replay == "" {
		return nil, nil
	}
	data, err := readFile(f.replay)
	if err != nil {
		return nil, err
	}
	file, err := tracefile.Decode(f.replay, data)
	if err != nil {
		return nil, err
	}
	if file.Defines != nil {
		maps.Copy(file.Defines, f.model.defines)
		f.model.defines = file.Defines
	}
	if len(file.Traces) == 0 {
		return nil, fmt.Errorf("%s holds no trace", f.replay)
	}
	if f.property == "" {
		return file.Traces, nil
	}
	names := namesOf(file.Traces, func(e tracefile.Entry) string { return e.Property })
	i := slices.Index(names, f.property)
	if i < 0 {
		return nil, fmt.Errorf("%s: %w", f.replay, unknown("trace of", f.property, slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })))
	}
	return file.Traces[i : i+1], nil
}
