package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/limits/memory"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/symbolic"
)

// jobFlags are the flags of every command that runs the engine.
type jobFlags struct {
	model  *modelFlags
	hiding *hidingFlags // nil if the command has no --abstract
	checks bool         // it works on each property

	backend  *choice
	engine   *choice
	order    string
	limits   runLimits
	stats    bool
	profiles *profileFlags
}

func defineJob(flags *pflag.FlagSet, model *modelFlags, hiding *hidingFlags) *jobFlags {
	f := &jobFlags{model: model, hiding: hiding}
	flags.Func("timeout", "stop after this `TIME`, such as 30s or 5m", func(text string) (err error) {
		if f.limits.Time, err = time.ParseDuration(text); err != nil || f.limits.Time < 0 {
			return errors.New("want a time with a unit, such as 30s, 5m or 1h30m")
		}
		return nil
	})
	flags.Func("max-memory", "stop at this `SIZE`, such as 1500MB (default 3/4 of the free memory)", func(text string) (err error) {
		f.limits.Memory, err = memory.ParseSize(text)
		return err
	})
	f.engine = defineChoice(flags, "engine", "race", "how concrete states are found", "race", "symbolic", "explicit")
	f.backend = defineChoice(flags, "bdd", "native", "the decision diagram kernel", "native", "rudd")
	flags.StringVar(&f.order, "order", "", "read the variable order from `FILE`; see info --print-order")
	flags.BoolVar(&f.stats, "stats", false, "report nodes, cache hits, memory and the time of each phase")
	f.profiles = defineProfiles(flags)
	return f
}

// A job is a loaded model with the limits and options under which the engine works on it.
type job struct {
	ctx      context.Context
	limits   runLimits
	model    *frontend.Model
	engine   symbolic.Options
	abstract bool // the command is about an abstract model
	hiding   abstraction.Options
}

// work loads the files and calls do, all within the limits. The outputs, of which any may be
// empty, are checked first, so that a long run is not wasted on a bad name.
func (a *app) work(f *jobFlags, files []string, outputs []*output, do func(*job) error) error {
	a.protect(f.order, files)
	outputs = append(outputs, f.profiles.cpu, f.profiles.heap)
	if err := a.checkOutputs(outputs...); err != nil {
		return err
	}
	if f.hiding != nil {
		if err := f.hiding.validate(files); err != nil {
			return err
		}
	}
	j := &job{limits: f.limits}
	if j.limits.Memory == 0 {
		j.limits.Memory = defaultMemory()
	}
	j.engine = symbolic.Options{MaxMemory: int64(j.limits.Memory), Monitor: &symbolic.Monitor{}}
	j.engine.Search = map[string]symbolic.Search{"symbolic": symbolic.Symbolic, "explicit": symbolic.Explicit}[f.engine.word]
	if f.backend.word == "rudd" {
		j.engine.Backend = bdd.Rudd
	}

	stopProfiles, err := a.startProfiles(f.profiles)
	if err != nil {
		return err
	}
	defer stopProfiles()
	var release func()
	j.ctx, release = j.limits.start()
	defer release()
	j.ctx = a.whileRead(j.ctx, outputs, f.stats && !a.json)
	defer a.Progress(func() string { return a.status(j.engine.Monitor) })()

	defer a.explainLimit(j, f)
	if err := a.load(j, f, files); err != nil {
		a.fail(err)
		return nil
	}
	loaded := time.Since(a.started)
	a.fail(do(j))
	if f.stats {
		a.reportStats(j.engine.Monitor, loaded)
	}
	return nil
}

func (a *app) load(j *job, f *jobFlags, files []string) (err error) {
	if j.model, err = await(j, func() (*frontend.Model, error) { return f.model.load(files, a.stdin) }); err != nil {
		return err
	}
	a.adopt(j.model)
	if f.order != "" {
		if j.engine.Order, err = await(j, func() ([]string, error) { return readOrder(f.order, j.model) }); err != nil {
			return err
		}
	}
	if f.hiding != nil {
		j.abstract = f.hiding.wanted()
		j.hiding, err = f.hiding.options(j)
	}
	return err
}

// await runs a part of a job, and gives up on it soon after a limit is reached.
func await[T any](j *job, work func() (T, error)) (T, error) {
	value, err := abandonable(j.ctx, work)
	if errors.Is(err, symbolic.ErrMemory) {
		err = j.limits.outOfMemory()
	}
	return value, err
}

func (a *app) status(monitor *symbolic.Monitor) string {
	s := monitor.Stats()
	if s.Phase == "" {
		s.Phase = "loading"
	}
	return report.Progress(s.Phase, s.Nodes, time.Since(a.started))
}

func (a *app) reportStats(monitor *symbolic.Monitor, loaded time.Duration) {
	s := monitor.Stats()
	stats := &report.Stats{
		Seconds: time.Since(a.started).Seconds(), Phases: []report.Phase{{Name: "load", Seconds: loaded.Seconds()}},
		PeakNodes: s.PeakNodes, CacheLookups: s.CacheLookups, CacheHits: s.CacheHits, Collections: s.Collections,
		DiagramBytes: memory.Size(s.PeakBytes), PeakBytes: memory.Peak(),
	}
	for _, phase := range s.Phases {
		stats.Phases = append(stats.Phases, report.Phase{Name: phase.Name, Seconds: phase.Time.Seconds()})
	}
	if a.document.Stats = stats; !a.json {
		stats.Print(a.Err)
	}
}
