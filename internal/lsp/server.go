// Package lsp is the language server: errors as you type, definitions, hovers and completion.
//
// Errors come from frontend.Parse, so they are those of the command line. Names come from
// xref.Build, which runs the same resolver on mended text. The goroutine that reads messages does
// neither: it only keeps the texts, so that no model can hold it up.
package lsp

import (
	"context"
	"encoding/json"
	"io"
	"log"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// A phase is how far the session has come.
type phase int

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	version string
	workspace

	mu    sync.Mutex // held while a message is read, and while diagnostics are sent
	phase phase
}

// Serve talks to one client until it exits or hangs up, and reports whether it had asked for a
// shutdown. A stream that breaks the protocol is explained on errs.
func Serve(in io.Reader, out, errs io.Writer, version string) (orderly bool) {
	s := &server{version: version, workspace: workspace{view{}}}
	stream := jsonrpc2.NewBufferedStream(streams{in, out}, jsonrpc2.VSCodeObjectCodec{})
	conn := jsonrpc2.NewConn(context.Background(), stream, s, jsonrpc2.SetLogger(log.New(errs, "symabs: ", 0)))
	<-conn.DisconnectNotify()
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.phase == shutDown
}

type streams struct {
	io.Reader
	io.Writer
}

func (streams) Close() error { return nil }

// Handle takes the messages one at a time, in order. Its context ends with the connection.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, req *jsonrpc2.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch c := (client{conn}); {
	case req.Method == "exit":
		_ = conn.Close()
	case req.Notif && s.phase == running:
		s.notified(ctx, c, req)
	case req.Notif:
	case req.Method == "initialize" && s.phase == starting:
		s.phase = running
		c.reply(req, initializeResult(s.version), nil)
	case s.phase == starting:
		c.reply(req, nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "initialize comes first"})
	case req.Method == "initialize", s.phase == shutDown:
		c.reply(req, nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "it is too late for " + req.Method})
	case req.Method == "shutdown":
		s.phase = shutDown
		c.reply(req, nil, nil)
	default:
		s.requested(ctx, c, req)
	}
}

func (s *server) notified(ctx context.Context, c client, req *jsonrpc2.Request) {
	p, err := decode(req)
	uri, version := p.TextDocument.URI, p.TextDocument.Version
	switch req.Method {
	case "textDocument/didOpen":
		if err == nil {
			ctx, d := s.open(ctx, uri, text(p.TextDocument.Text), version)
			go s.watch(ctx, c, d)
		}
	case "textDocument/didChange":
		if n := len(p.ContentChanges); n > 0 {
			s.change(uri, text(p.ContentChanges[n-1].Text), version)
		}
	case "textDocument/didClose":
		if s.close(uri) {
			c.notify("textDocument/publishDiagnostics", publication{URI: uri, Diagnostics: []diagnostic{}})
		}
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
	default:
		return
	}
	if err != nil {
		c.log(err)
	}
	s.stir()
}

// requested answers a question about a place in a document, from the texts as they are now.
func (s *server) requested(ctx context.Context, c client, req *jsonrpc2.Request) {
	var answer func(*question) any
	switch req.Method {
	case "textDocument/definition":
		answer = (*question).definition
	case "textDocument/hover":
		answer = (*question).hover
	case "textDocument/completion":
		answer = (*question).completion
	default:
		c.reply(req, nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "no method " + req.Method})
		return
	}
	p, err := decode(req)
	v := s.view()
	d, ok := v[fileName(p.TextDocument.URI)]
	if err != nil || !ok {
		c.reply(req, nil, err)
		return
	}
	go func() {
		q := &question{client: c, view: v, draft: d, word: d.text.wordAt(d.name, p.Position)}
		result, err := q.ask(ctx, answer)
		c.reply(req, result, err)
	}()
}

// decode gives the zero params with any error.
func decode(req *jsonrpc2.Request) (params, error) {
	var p params
	if req.Params == nil {
		return p, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: req.Method + " needs parameters"}
	}
	if err := json.Unmarshal(*req.Params, &p); err != nil {
		return params{}, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: req.Method + ": " + err.Error()}
	}
	return p, nil
}
