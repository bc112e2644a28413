// Package stress holds switches that tests turn on to drive small models down the paths that
// otherwise only large ones take. They change no result. Set them only while no search runs.
package stress

var (
	// CollectAlways collects garbage at every safe point, which exposes a node that lacks a pin.
	CollectAlways bool

	// Frugal makes every budget of work tiny, so that each fallback is taken.
	Frugal bool

	// NoScouts leaves the search to the diagrams, where walks and lists would get there first.
	NoScouts bool
)

// Budget returns the work, or next to none if Frugal is set.
func Budget(work int64) int64 {
	if Frugal {
		return 8
	}
	return work
}
