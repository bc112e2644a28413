package main

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/lsp"
	"github.com/symabs/symabs/internal/show/console"
)

func lspCommand() *command {
	return &command{
		name: "lsp", summary: "serve an editor, by the Language Server Protocol",
		about: `Gives an editor errors as you type, definitions, hovers and completion of names, over
standard input and output. The editor starts it; docs/editors.md has the lines for VS Code
and Neovim.`,
		define: defineLSP,
	}
}

func defineLSP(a *app, flags *pflag.FlagSet) action {
	flags.Bool("stdio", false, "change nothing; some editors always pass this")
	return func(args []string) error {
		if len(args) > 0 {
			return errors.New("lsp takes no file: the editor opens them")
		}
		if orderly := lsp.Serve(a.stdin, streamWriter{a.Out}, streamWriter{a.Err}, versionName()); !orderly {
			a.note(refuted) // the protocol asks for exit code 1
		}
		return nil
	}
}

// A streamWriter leaves a failure to its stream, which run asks at the end.
type streamWriter struct{ *console.Stream }

func (w streamWriter) Write(data []byte) (int, error) {
	w.Data(data)
	return len(data), nil
}
