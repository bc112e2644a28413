package lsp

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// An editor talks to a server through go.lsp.dev's client, which shares no code with it.
type editor struct {
	protocol.UnimplementedClient
	t      *testing.T
	server protocol.Server
	folder string

	texts     map[string]string
	version   int32
	published chan *protocol.PublishDiagnosticsParams
	logged    chan string
}

// connect starts a server and a client, in a folder with some files.
func connect(t *testing.T, files map[string]string) *editor {
	e := &editor{
		t: t, folder: filepath.Join(t.TempDir(), "my modèls"), texts: map[string]string{},
		published: make(chan *protocol.PublishDiagnosticsParams, 100), logged: make(chan string, 100),
	}
	e.must(os.Mkdir(e.folder, 0o700))
	for name, text := range files {
		e.save(name, text)
	}
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	go func() {
		Serve(serverIn, serverOut, io.Discard, "test")
		_ = serverOut.Close()
	}()
	var conn jsonrpc2.Conn
	_, conn, e.server = protocol.NewClient(context.Background(), e, jsonrpc2.NewStream(struct {
		io.Reader
		io.WriteCloser
	}{clientIn, clientOut}))
	t.Cleanup(func() { _ = conn.Close() })
	return e
}

// start is connect and the handshake.
func start(t *testing.T, files map[string]string) *editor {
	e := connect(t, files)
	_, err := e.server.Initialize(t.Context(), &protocol.InitializeParams{})
	e.must(err)
	e.must(e.server.Initialized(t.Context(), &protocol.InitializedParams{}))
	return e
}

func (e *editor) PublishDiagnostics(_ context.Context, p *protocol.PublishDiagnosticsParams) error {
	e.published <- p
	return nil
}

func (e *editor) LogMessage(_ context.Context, p *protocol.LogMessageParams) error {
	e.logged <- p.Message
	return nil
}

func (e *editor) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) save(name, text string) {
	e.must(os.WriteFile(filepath.Join(e.folder, name), []byte(text), 0o600))
}

func (e *editor) id(name string) protocol.TextDocumentIdentifier {
	if strings.HasPrefix(name, "untitled:") {
		return protocol.TextDocumentIdentifier{URI: uri.URI(name)}
	}
	return protocol.TextDocumentIdentifier{URI: uri.File(filepath.Join(e.folder, name))}
}

// write opens a document, or changes it if it is open.
func (e *editor) write(name, text string) {
	e.version++
	if _, open := e.texts[name]; open {
		e.must(e.server.DidChange(e.t.Context(), &protocol.DidChangeTextDocumentParams{
			TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.id(name), Version: e.version},
			ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: text}},
		}))
	} else {
		e.must(e.server.DidOpen(e.t.Context(), &protocol.DidOpenTextDocumentParams{
			TextDocument: protocol.TextDocumentItem{URI: e.id(name).URI, LanguageID: "symabs", Version: e.version, Text: text},
		}))
	}
	e.texts[name] = text
}

// diagnostics waits for the next ones of a document.
func (e *editor) diagnostics(name string) []protocol.Diagnostic {
	for {
		if p := <-e.published; p.URI == e.id(name).URI {
			return p.Diagnostics
		}
	}
}

// rangeOf gives the range between the two "^" of a snippet, which the text has without them.
func rangeOf(text, snippet string) protocol.Range {
	parts := append(strings.Split(snippet, "^"), "")
	i := strings.Index(text, strings.Join(parts, "")) + len(parts[0])
	place := func(offset int) protocol.Position {
		lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text[:offset]), "\n")
		return protocol.Position{Line: uint32(len(lines) - 1), Character: uint32(len(utf16.Encode([]rune(lines[len(lines)-1]))))}
	}
	return protocol.Range{Start: place(i), End: place(i + len(parts[1]))}
}

func (e *editor) at(name, snippet string) protocol.TextDocumentPositionParams {
	return protocol.TextDocumentPositionParams{TextDocument: e.id(name), Position: rangeOf(e.texts[name], snippet).Start}
}

func (e *editor) hover(name, snippet string) string {
	e.t.Helper()
	h, err := e.server.Hover(e.t.Context(), &protocol.HoverParams{TextDocumentPositionParams: e.at(name, snippet)})
	if e.must(err); h == nil || h.Contents == nil {
		return ""
	}
	content := h.Contents.(*protocol.MarkupContent)
	if content.Kind != protocol.MarkupKindPlainText {
		e.t.Errorf("a hover is %s", content.Kind)
	}
	return content.Value
}

func (e *editor) definition(name, snippet string) protocol.Location {
	e.t.Helper()
	found, err := e.server.Definition(e.t.Context(), &protocol.DefinitionParams{TextDocumentPositionParams: e.at(name, snippet)})
	e.must(err)
	if l, ok := found.(*protocol.Location); ok {
		return *l
	}
	return protocol.Location{}
}

func (e *editor) completion(name, snippet string) string {
	e.t.Helper()
	found, err := e.server.Completion(e.t.Context(), &protocol.CompletionParams{TextDocumentPositionParams: e.at(name, snippet)})
	e.must(err)
	var labels []string
	for _, item := range found.(protocol.CompletionItemSlice) {
		labels = append(labels, item.Label)
	}
	return strings.Join(labels, " ")
}
