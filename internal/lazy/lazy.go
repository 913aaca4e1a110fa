// Package lazy puts off work that would otherwise be done at every start of the command.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp is [regexp.MustCompile] for a package's variable: the pattern is
// compiled when it is first used. One with Unicode classes can take a
// millisecond, which is a tenth of a small run.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
