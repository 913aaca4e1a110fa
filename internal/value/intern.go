package value

import (
	"strings"
	"sync"
)

// maxInterned bounds the bytes of an interned string. Longer ones are messages, and not names.
const maxInterned = 40

// interned maps each string that Intern has been given to its one value.
var interned sync.Map

// Intern is [Str] for a name or a literal in a spec. Equal ones share their bytes,
// so that a key is found by its address, even if another spec made it. They are
// never freed, so the strings of programs must not be interned.
func Intern(s string) Value {
	if len(s) > maxInterned {
		return Str(s)
	}
	known, ok := interned.Load(s)
	if !ok {
		s = strings.Clone(s) // a part of a file would keep all of it
		known, _ = interned.LoadOrStore(s, Str(s))
	}
	return known.(Value)
}
