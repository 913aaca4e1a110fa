package limit

// unwinding is the panic that carries a limit from [Abort] to [Catch].
type unwinding struct{ limit *Error }

// Abort ends the work in hand because a limit was reached. It unwinds the stack
// as far as the innermost [Catch].
//
// This is the one way in which work runs out. A loop needs no test and passes no
// error up, so it cannot mistake an unfinished answer for a finished one. In
// return, whatever outlives the Catch must be sound at each point where steps
// are charged: release locks with defer, and fill a shared cache only with
// finished entries.
func Abort(limit *Error) { panic(unwinding{limit}) }

// Catch runs a task, and returns the limit that ended it, or nil if it finished.
// Calls may nest. Any other panic passes through.
func Catch(task func()) (limit *Error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case unwinding:
			limit = thrown.limit
		default:
			panic(thrown)
		}
	}()
	task()
	return nil
}
