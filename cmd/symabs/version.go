package main

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/pflag"
)

// version is set by scripts/release. Other builds use what the Go toolchain recorded.
var version string

func versionCommand() *command {
	return &command{
		name: "version", summary: "print the version",
		define: func(a *app, _ *pflag.FlagSet) action {
			return func(args []string) error {
				if len(args) > 0 {
					return errors.New("version takes no argument")
				}
				a.Out.Text(fmt.Sprintf("symabs %s (%s, %s/%s)", versionName(), runtime.Version(), runtime.GOOS, runtime.GOARCH))
				return nil
			}
		},
	}
}

func versionName() string {
	if version != "" {
		return version
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" && build.Main.Version != "(devel)" {
		return build.Main.Version
	}
	return "devel"
}
