package main

import (
	"bytes"
	"runtime"
	"runtime/pprof"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/show/safefile"
)

// profileFlags name the files for go tool pprof.
type profileFlags struct{ cpu, heap *output }

func defineProfiles(flags *pflag.FlagSet) *profileFlags {
	return &profileFlags{
		cpu:  defineOutput(flags, "cpuprofile", "", safefile.Profile, "write a CPU profile to `FILE`"),
		heap: defineOutput(flags, "memprofile", "", safefile.Profile, "write a profile of allocations to `FILE`"),
	}
}

// startProfiles returns the function that writes the profiles.
func (a *app) startProfiles(f *profileFlags) (stop func(), err error) {
	var cpu, heap bytes.Buffer
	if f.cpu.Path != "" {
		err = pprof.StartCPUProfile(&cpu)
	}
	return func() {
		if f.cpu.Path != "" {
			pprof.StopCPUProfile()
			a.fail(a.write(f.cpu, cpu.Bytes()))
		}
		if f.heap.Path != "" {
			runtime.GC() // a profile is only as fresh as the last collection
			a.fail(pprof.Lookup("allocs").WriteTo(&heap, 0))
			a.fail(a.write(f.heap, heap.Bytes()))
		}
	}, err
}
