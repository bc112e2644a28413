package lsp

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/sourcegraph/jsonrpc2"
)

// A client is the other end. An error in sending means that it has left, which Serve sees too.
type client struct{ conn *jsonrpc2.Conn }

func (c client) notify(method string, params any) {
	_ = c.conn.Notify(context.Background(), method, params)
}

func (c client) reply(req *jsonrpc2.Request, result any, err error) {
	if err == nil {
		_ = c.conn.Reply(context.Background(), req.ID, result)
		return
	}
	refusal, ok := errors.AsType[*jsonrpc2.Error](err)
	if !ok {
		refusal = &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()}
	}
	_ = c.conn.ReplyWithError(context.Background(), req.ID, refusal)
}

func (c client) log(err error) {
	c.notify("window/logMessage", logMessage{severityError, err.Error()})
}

// guard runs work, and turns its panic into an error, which it logs.
func (c client) guard(work func()) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v", p)
			c.log(fmt.Errorf("%w\n%s", err, debug.Stack()))
		}
	}()
	work()
	return nil
}
