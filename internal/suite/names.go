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
// every system, is not hidden, and cannot lead out of its folder. A slash
// becomes "--" and any other awkward character %XX, so "../a b" gives "%2E.--a b.golden".
func fileName(example string) string {
	example = norm.NFC.String(example)
	var b strings.Builder
	for i, r := range example {
		plain := unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) || r == '-'
		if i == 0 {
			plain = plain && !isDevice(example)
		} else {
			plain = plain || strings.ContainsRune("_. +,=()", r)
		}
		switch {
		case r == '/':
			b.WriteString("--")
		case plain:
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

// checkNames reports the examples that cannot have a golden file of their own.
// Without golden files, a name need only be there, and be unlike the others.
func checkNames(file *spec.File, d *diag.List) {
	owners := map[string]spec.Example{}
	for _, e := range file.Examples {
		name, key := fileName(e.Name), e.Name
		if keepsGoldenFiles(file) {
			key = folded(name)
		}
		other, taken := owners[key]
		switch {
		case e.Name == "":
			d.Errorf(e.Pos, diag.BadValue, "an example needs a name")
		case len(name) > longestFileName && keepsGoldenFiles(file):
			d.Errorf(e.Pos, diag.BadValue, "the name of this example is too long for a golden file: it takes %d bytes, and %d are allowed", len(name), longestFileName)
		case !taken:
			owners[key] = e
		case other.Name != e.Name:
			d.Errorf(e.Pos, diag.NameClash, "the examples %q and %q (line %d) clash as file names, where letter case does not count: both would be %s; rename one", e.Name, other.Name, other.Pos.Line(), name)
		default:
			// The test fails too, if the two differ in what the golden file should hold.
			d.Warnf(e.Pos, diag.NameClash, "the entry in line %d also gives an example named %q; rename one", other.Pos.Line(), e.Name)
		}
	}
}
