// Cell measures one tool on one model, and writes the result as JSON. It does nothing if the result
// is already there. The job lists of the sweeps are made of this command.
//
//	go run ./benchmarks/cell --tool spin --family postal --size 4 --property bstuff
package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

func main() {
	var s sweep.Sweep
	var c sweep.Cell
	s.Flags(pflag.CommandLine, "benchmarks/out/cell", time.Minute)
	c.Flags(pflag.CommandLine)
	sweep.Main(func(ctx context.Context) error {
		if err := s.Open(ctx); err != nil {
			return err
		}
		r, err := s.Resume(ctx, c)
		if err == nil && r.Status == sweep.Failed {
			return errors.New(r.Message)
		}
		return err
	})
}
