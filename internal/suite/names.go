package suite

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

const (
	goldenExt      = ".golden"
	propertiesFile = "_properties" + goldenExt
	// longestFileName is the most that common file systems take, in bytes.
	longestFileName = 255
)

// fileName returns the name of an example's golden file: one that is valid on
// every system, is not hidden, and cannot lead out of its folder.
func fileName(example string) string {
	example = norm.NFC.String(example)
	var b strings.Builder
	for i, r := range example {
		plain := unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) || r == '-' || i > 0 && strings.ContainsRune("_. +,=()", r)
		switch {
		case r == '/':
			b.WriteString("--")
		case plain && (i > 0 || !isDevice(example)):
			b.WriteRune(r)
		default:
			for _, c := range []byte(string(r)) {
				fmt.Fprintf(&b, "%%%02X", c)
			}
		}
	}
	return b.String() + goldenExt
}

// isDevice reports whether Windows takes a file name for that of a device.
func isDevice(name string) bool {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	if len(stem) == 4 && unicode.IsDigit(rune(stem[3])) {
		return stem[:3] == "com" || stem[:3] == "lpt"
	}
	return slices.Contains([]string{"con", "prn", "aux", "nul"}, stem)
}

// folded is the same for names that some file system takes for one.
func folded(name string) string { return strings.ToLower(strings.ToUpper(norm.NFC.String(name))) }

func checkNames(examples []spec.Example, d *diag.List) {
	owners := map[string]spec.Example{}
	for _, e := range examples {
		name := fileName(e.Name)
		other, taken := owners[folded(name)]
		switch {
		case e.Name == "":
			d.Errorf(e.Pos, diag.BadValue, "an example needs a name")
		case len(name) > longestFileName:
			d.Errorf(e.Pos, diag.BadValue, "the name of this example is too long for a golden file: it takes %d bytes, and %d are allowed", len(name), longestFileName)
		case !taken:
			owners[folded(name)] = e
		case other.Name != e.Name:
			d.Errorf(e.Pos, diag.NameClash, "the examples %q and %q (line %d) clash as file names, where letter case does not count: both would be %s; rename one", e.Name, other.Name, other.Pos.Line(), name)
		}
	}
}
