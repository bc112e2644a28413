package printer_test

import (
	"context"
	"log"
	"os"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/printer"
	"github.com/symabs/symabs/symbolic"
)

func Example() {
	const text = `
		int[0,3] cups;
		process Guest() {
			state awake, asleep;
			init awake;
			trans awake -> awake { guard cups < 2; assign cups++; }, awake -> asleep { guard cups == 2; };
		}
		system Guest;
		property lively: AG Guest.awake;`
	m, err := frontend.Parse([]frontend.File{{Name: "tea.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		log.Fatal(err)
	}
	p := printer.New(os.Stdout, m, printer.Options{Diagnostics: os.Stderr})
	for r, err := range symbolic.Check(context.Background(), m, m.Properties, symbolic.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		r.Time, r.States = 0, nil // leave out the cost, so that the output is always the same
		if err := p.PrintResult(r); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// lively  false  refuted on the concrete model
	//   1  Guest  awake -> awake  {cups = 1}
	//   2  Guest  awake -> awake  {cups = 2}
	//   3  Guest  awake -> asleep
	//   here Guest is at asleep
}
