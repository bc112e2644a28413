package main

import (
	"io"
	"os/exec"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// TestLanguageServer talks to a process over its standard streams. internal/lsp tests the answers.
func TestLanguageServer(t *testing.T) {
	for ending, code := range map[string]int{"shutdown exit": 0, "exit": 1, "hang-up": 1} {
		t.Run(ending, func(t *testing.T) {
			must := func(err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			ctx := t.Context()
			process := exec.CommandContext(ctx, "symabs", "lsp", "--stdio")
			in, err := process.StdinPipe()
			must(err)
			out, err := process.StdoutPipe()
			must(err)
			must(process.Start())
			_, _, server := protocol.NewClient(ctx, protocol.UnimplementedClient{}, jsonrpc2.NewStream(struct {
				io.Reader
				io.WriteCloser
			}{out, in}))

			_, err = server.Initialize(ctx, &protocol.InitializeParams{})
			must(err)
			must(server.DidOpen(ctx, &protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: "untitled:1", Text: "const int N = 6 * 7;"}}))
			hover, err := server.Hover(ctx, &protocol.HoverParams{TextDocumentPositionParams: protocol.TextDocumentPositionParams{
				TextDocument: protocol.TextDocumentIdentifier{URI: "untitled:1"}, Position: protocol.Position{Character: 10},
			}})
			must(err)
			if text := hover.Contents.(*protocol.MarkupContent).Value; !strings.Contains(text, "value: 42") {
				t.Errorf("the hover is %q", text)
			}

			for step := range strings.FieldsSeq(ending) {
				switch step {
				case "shutdown":
					must(server.Shutdown(ctx))
				case "exit":
					must(server.Exit(ctx))
				default:
					must(in.Close())
				}
			}
			if err := process.Wait(); process.ProcessState.ExitCode() != code {
				t.Errorf("the process ended with %v, want exit code %d", err, code)
			}
		})
	}
}
