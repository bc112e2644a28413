package abstraction_test

import (
	"context"
	"fmt"
	"log"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
)

func Example() {
	model, err := frontend.Load([]string{"../examples/postal.mas"}, frontend.Options{})
	if err != nil {
		log.Fatal(err)
	}
	options := abstraction.Options{Use: model.Abstractions}
	for result, err := range abstraction.Check(context.Background(), model, model.Properties, options) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Property.Name, result.Verdict, result.DecidedOn)
	}
	// Output:
	// bstuff true may
	// dispatch false must
}
