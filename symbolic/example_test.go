package symbolic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/symbolic"
)

func Example() {
	model, err := frontend.Load([]string{"../examples/postal.mas"}, frontend.Options{Defines: map[string]int{"NV": 10}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(symbolic.Count(context.Background(), model, symbolic.Options{}))
	// Output: 26559983316649 <nil>
}
