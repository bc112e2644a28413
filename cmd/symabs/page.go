package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/symabs/symabs/internal/show/page"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// countBudget is how long a report may spend on the size of the concrete model, which is often
// the very thing that abstraction was meant to avoid.
const countBudget = 2 * time.Second

// writePage writes the HTML report. If the check was stopped, stopped says why.
func (a *app) writePage(out *output, j *job, files []string, results []verdict.Result, stopped error) error {
	r := page.Report{
		Title: strings.Join(namesOf(files, filepath.Base), ", "), Model: j.model, Results: results,
		Abstractions: abstractionNames(j.hiding.Use),
	}
	counted := slices.IndexFunc(results, func(r verdict.Result) bool { return r.DecidedOn == verdict.Concrete && r.States != nil })
	switch {
	case stopped != nil:
		r.Stopped = stopped.Error()
	case counted >= 0:
		r.Concrete = results[counted].States
	case j.abstract:
		r.Concrete = quickCount(j)
	}
	html, err := await(j, func() ([]byte, error) { return page.Render(r) })
	if stop, ok := errors.AsType[*stopReason](err); ok {
		undrawn := r
		undrawn.Undrawn = fmt.Errorf("they are not drawn, since %w", stop)
		html, err = page.Render(undrawn)
	}
	if err != nil {
		return err
	}
	return a.write(out, html)
}

// quickCount returns the number of concrete states, or nil if it is not cheap to find.
func quickCount(j *job) *big.Int {
	ctx, cancel := context.WithTimeout(j.ctx, countBudget)
	defer cancel()
	engine := j.engine
	engine.Monitor = nil // the statistics are about the check
	states, _ := abandonable(ctx, func() (*big.Int, error) { return symbolic.Count(ctx, j.model, engine) })
	return states
}
