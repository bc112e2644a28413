package main

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/safefile"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func checkCommand() *command {
	return &command{
		name: "check", args: "FILE...", summary: "decide each property, with a trace where one explains it",
		about: `Reads one model (.mas, .xta or Uppaal .xml) and any .q or .mas files that add properties
and abstractions to it; - is standard input. A verdict from an abstract model holds of the
concrete one too.

Exit code, the first that applies: 2 bad input or an unsupported query, 4 the model has a
fault, 1 a property is false, 3 one is inconclusive, as after a limit, 0 all are true.`,
		examples: `symabs check postal.mas
symabs check --abstract -D NV=9 postal.mas
symabs check --abstract -D NV=2..4 -D NC=2,3 postal.mas
symabs check --abstract=auto model.xml queries.q
symabs check -f 'EF Voter(1).voted' -p f1 postal.mas
symabs check --html report.html --save-trace bug.json mutex.mas`,
		define: defineCheck,
	}
}

func defineCheck(a *app, flags *pflag.FlagSet) action {
	model, hiding := defineModel(flags).withSweeps(flags).withProperties(flags), defineHiding(flags)
	a.defineJSON(flags)
	html := defineOutput(flags, "html", "", safefile.Report, "write a report to `FILE`: one page, with traces to step through")
	traces := defineOutput(flags, "save-trace", "", safefile.Trace, "write the traces to `FILE`, for simulate --replay")
	watch := flags.Bool("watch", false, "check again whenever a file is saved")
	f := defineJob(flags, model, hiding)
	f.checks = true
	return func(files []string) error {
		a.document.Properties = []report.Property{}
		switch {
		case html.Path == "-" || traces.Path == "-":
			return errors.New("--html and --save-trace need a file: standard output has the verdicts")
		case *watch:
			return a.watch(files, slices.DeleteFunc(append(slices.Clone(files), f.order), func(name string) bool { return name == "" }))
		case len(model.axes) > 0:
			return a.sweep(f, files, html, traces)
		}
		return a.work(f, files, []*output{html, traces}, func(j *job) error {
			if len(j.model.Properties) == 0 {
				return errors.New("no property to check: declare one, add a .q file, or give one with -f, as in -f 'AG !deadlock'")
			}
			results, err := a.check(j)
			if results == nil {
				return err
			}
			if stop, ok := errors.AsType[*stopReason](err); ok {
				// The exit code is that of the verdicts, of which a limit need not have cost any.
				a.diagnostics.Error(stop)
				a.document.Stopped = stop.Kind
			}
			if traces.Path != "" {
				a.fail(a.saveTraces(traces, j, model.defines, results))
			}
			if html.Path != "" {
				a.fail(a.writePage(html, j, files, results, err))
			}
			return nil
		})
	}
}

// check prints the results in the order of the properties, each as soon as those before it are
// known. After a limit the rest are inconclusive; after any other error there are no results.
func (a *app) check(j *job) ([]verdict.Result, error) {
	properties := j.model.Properties
	answers := symbolic.Check(j.ctx, j.model, properties, j.engine)
	if j.abstract {
		answers = abstraction.Check(j.ctx, j.model, properties, j.hiding)
	}
	// The engine may be left behind at a limit, so it only ever touches this channel.
	decided, ended := make(chan verdict.Result, len(properties)), make(chan error, 1)
	go func() {
		_, err := await(j, func() (struct{}, error) {
			for r, err := range answers {
				if err != nil {
					return struct{}{}, err
				}
				decided <- r
			}
			return struct{}{}, nil
		})
		ended <- err
	}()

	queue := report.NewQueue(properties, a.resultPrinter(j))
	for {
		select {
		case r := <-decided:
			queue.Add(r)
		case err := <-ended:
			for len(decided) > 0 {
				queue.Add(<-decided)
			}
			if stop, ok := errors.AsType[*stopReason](err); ok {
				return queue.Close(stop.Error()), err
			} else if err != nil {
				queue.Flush()
				return nil, err
			}
			return queue.Close("the engine gave no answer"), nil
		}
	}
}

func (a *app) resultPrinter(j *job) func(verdict.Result) {
	text := &report.Results{To: a.Out, Model: j.model, Abstractions: abstractionNames(j.hiding.Use), Columns: a.Out.Columns()}
	return func(r verdict.Result) {
		if a.json {
			a.document.Properties = append(a.document.Properties, report.NewProperty(j.model, r))
		} else {
			text.Print(r)
		}
		a.diagnostics.Result(r)
		a.note(outcomeOf(r.Verdict))
	}
}

func (a *app) saveTraces(out *output, j *job, defines map[string]int, results []verdict.Result) error {
	file := tracefile.File{Defines: defines}
	for _, r := range results {
		save := func(t *verdict.Trace) {
			file.Traces = append(file.Traces, tracefile.Entry{Property: r.Property.Name, Verdict: string(r.Verdict), Trace: *tracefile.Name(j.model, t)})
		}
		if t := report.TraceOf(r); t != nil {
			save(t)
		}
		for _, twin := range report.TwinsOf(r) {
			save(twin.Trace)
		}
	}
	if len(file.Traces) == 0 {
		a.diagnostics.Warn(frontend.Pos{}, "no verdict has a trace, so "+out.Path+" holds none")
	}
	return a.write(out, file.Encode())
}
