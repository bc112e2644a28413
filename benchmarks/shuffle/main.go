// Shuffle prints a benchmark model with its declarations, instances and array cells shuffled and
// renamed.
//
//	go run ./benchmarks/shuffle --family ring --size 100 --seed 1 > ring.mas
package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

func main() {
	var c sweep.Cell
	pflag.StringVar(&c.Family, "family", "postal", "the `NAME` of the model")
	pflag.IntVar(&c.Size, "size", 3, "its size")
	pflag.Uint64Var(&c.Seed, "seed", 1, "of the shuffle; 0 leaves the model as it is")
	sweep.Main(func(context.Context) error {
		text, err := c.Text()
		fmt.Print(text)
		return err
	})
}
