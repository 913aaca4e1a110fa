package diag

import (
	"strings"
	"testing"
)

func TestColumnsCountCodePoints(t *testing.T) {
	text := NewText("f", "ab\nλμ word\n")
	pos := text.Slice(3, text.Len()).At(len("λμ "), len("λμ word"))
	before, word, after := Excerpt(pos)
	if pos.String() != "f:2:4" || before != "λμ " || word != "word" || after != "" {
		t.Errorf("got %v with %q, %q, %q", pos, before, word, after)
	}
}

func TestTruncate(t *testing.T) {
	for text, want := range map[string]string{"": "", "λμν": "λμν", "λμνξ": "λμν…", "abcdef": "abc…"} {
		if got := Truncate(text, 3); got != want {
			t.Errorf("Truncate(%q, 3) = %q, want %q", text, got, want)
		}
	}
}

func TestSortedDropsRepeats(t *testing.T) {
	text := NewText("f", "abc")
	var l List
	l.Errorf(text.At(2, 3), BadValue, "late")
	l.Warnf(text.At(0, 1), BadValue, "early")
	l.Errorf(text.At(2, 3), BadValue, "other")
	l.Errorf(text.At(2, 3), BadValue, "late")
	if got := l.Sorted(); len(got) != 3 || got[0].Message != "early" || got[1].Message != "late" || got[2].Message != "other" {
		t.Errorf("got %v", got)
	}
}

func TestColumnsOfALongLine(t *testing.T) {
	source := NewSource("f", "é\n"+strings.Repeat("a語", 1000))
	for n := range 1001 {
		at := len("é\n") + n*len("a語")
		if pos := source.Span(at, at); pos.Line() != 2 || pos.Column() != 2*n+1 {
			t.Fatalf("after %d pairs: got %v", n, pos)
		}
	}
}
