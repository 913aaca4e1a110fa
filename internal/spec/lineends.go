package spec

import (
	"io"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// LineEnds says how the bytes of a program file become the program.
type LineEnds uint8

// The ways to read a program. The zero value stands for a spec that leaves the choice open.
const (
	// AnyLineEnds reads CRLF and CR as LF, and makes the final line break optional.
	AnyLineEnds LineEnds = iota + 1
	// KeptCR is AnyLineEnds for a language that has a use for CR: each is left as it is.
	KeptCR
	// ExactLineEnds takes a program as it is, with any byte-order mark of UTF-8.
	ExactLineEnds
)

// readLineEnds reads the key line-ends. A grammar that a standard prints says
// itself where lines end, so source makes exact the default.
func readLineEnds(root *Node, d *diag.List) LineEnds {
	choice, _ := readChoice(root.Get("line-ends"), "line-ends", []string{"any", "exact"}, d)
	switch {
	case choice == "any":
		return AnyLineEnds
	case choice == "exact", root.Get("source") != nil:
		return ExactLineEnds
	}
	return 0
}

// Read reads a program. The error is for a stream that cannot be read; one that
// is too large or not Unicode is reported to d, and gives nil.
func (e LineEnds) Read(name string, r io.Reader, d *diag.List) (*diag.Source, error) {
	data, ok, err := readBounded(name, r, d)
	if !ok {
		return nil, err
	}
	return FromString(name, e.decode(data), d), nil
}

func (e LineEnds) decode(data []byte) string {
	switch {
	case e == ExactLineEnds && !hasWideMark(data):
		return string(data)
	case e == ExactLineEnds:
		return strings.TrimPrefix(toUTF8(data), byteOrderMark)
	case e == KeptCR:
		return withoutFileMarks(toUTF8(data))
	}
	return Decode(data)
}

// OtherEnding returns a program without its final line break, or with one if
// it has none. It reports false if the final line break is not optional.
func (e LineEnds) OtherEnding(program string) (other string, ok bool) {
	if e == ExactLineEnds {
		return "", false
	}
	lineBreaks := []string{"\r\n", "\n", "\r"}
	for _, lineBreak := range lineBreaks {
		if without, had := strings.CutSuffix(program, lineBreak); had {
			return without, true
		}
	}
	// End the last line as the others end.
	for _, lineBreak := range lineBreaks {
		if strings.Contains(program, lineBreak) {
			return program + lineBreak, true
		}
	}
	return program + "\n", true
}
