// Package examples embeds the example models, so that an installed symabs needs no checkout.
package examples

import "embed"

// Files holds the models, each as NAME.mas. The first sentence of a model says what it is.
//
//go:embed *.mas
var Files embed.FS
