// Package crosscheck holds only tests. They draw random networks and compare all that the engine
// says of them, concretely and under abstraction, with the explicit oracle.
//
// The default run is quick. For a long one, with a tally of what it saw and small copies of the
// networks that fail:
//
//	go test ./abstraction/internal/crosscheck -v -timeout 0 -run Everything -cases 100000 -patience 1s -shrink DIR
package crosscheck
