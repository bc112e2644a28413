// Package halt carries an error out of a deep recursion, whose every level would else have to pass it on.
package halt

type cause struct{ err error }

// With ends the innermost Catch, which returns err.
func With(err error) { panic(cause{err}) }

// On is With, unless err is nil.
func On(err error) {
	if err != nil {
		With(err)
	}
}

// Catch calls f, and returns the error with which that was halted.
func Catch(f func()) (err error) {
	defer func() {
		switch c := recover().(type) {
		case nil:
		case cause:
			err = c.err
		default:
			panic(c)
		}
	}()
	f()
	return nil
}
