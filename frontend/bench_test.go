package frontend_test

import (
	"testing"

	"github.com/symabs/symabs/frontend"
)

func BenchmarkLoad(b *testing.B) {
	for name, voters := range map[string]int{"3 voters": 3, "500 voters": 500, "5000 voters": 5000} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := frontend.Load([]string{"../examples/postal.mas"}, frontend.Options{Defines: map[string]int{"NV": voters}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
