// Package hook lets the module's own packages call what a public package does not promise to others.
// The owner sets each variable. It imports this package, so its types cannot be named here.
package hook

// Expression is frontend's
//
//	func(m *frontend.Model, name, text string) (*frontend.Expr, *frontend.Model, error)
//
// which resolves an expression of any type as a property would.
var Expression any
