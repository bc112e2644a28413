package main

import (
	"bytes"
	"runtime"
	"runtime/pprof"

	"github.com/spf13/pflag"
)

// profileFlags name the files for go tool pprof.
type profileFlags struct{ cpu, heap string }

func defineProfiles(flags *pflag.FlagSet) *profileFlags {
	f := &profileFlags{}
	flags.StringVar(&f.cpu, "cpuprofile", "", "write a CPU profile to `FILE`")
	flags.StringVar(&f.heap, "memprofile", "", "write a profile of allocations to `FILE`")
	return f
}

// startProfiles returns the function that writes the profiles.
func (a *app) startProfiles(f *profileFlags) (stop func(), err error) {
	var cpu, heap bytes.Buffer
	if f.cpu != "" {
		err = pprof.StartCPUProfile(&cpu)
	}
	return func() {
		if f.cpu != "" {
			pprof.StopCPUProfile()
			a.fail(a.write(f.cpu, cpu.Bytes()))
		}
		if f.heap != "" {
			runtime.GC() // a profile is only as fresh as the last collection
			a.fail(pprof.Lookup("allocs").WriteTo(&heap, 0))
			a.fail(a.write(f.heap, heap.Bytes()))
		}
	}, err
}
