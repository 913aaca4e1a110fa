package spec

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// MaxFileSize bounds a program or any other file that is read. A million
// tokens take about a tenth of it.
const MaxFileSize = 32 << 20

// ReadText is [Files.ReadText] for the operating system's files.
func ReadText(path string, d *diag.List) (*diag.Source, error) { return Files{}.ReadText(path, d) }

// ReadStream is ReadText for a stream.
func ReadStream(name string, r io.Reader, d *diag.List) (*diag.Source, error) {
	return AnyLineEnds.Read(name, r, d)
}

// ReadDecoded reads a stream and applies Decode, which may leave bytes that are
// not UTF-8. A stream that is too large is reported to d.
func ReadDecoded(name string, r io.Reader, d *diag.List) (text string, ok bool, err error) {
	data, ok, err := readBounded(name, r, d)
	return Decode(data), ok, err
}

// readBounded reads a stream, or reports to d that it is larger than MaxFileSize.
func readBounded(name string, r io.Reader, d *diag.List) (data []byte, ok bool, err error) {
	var buffer bytes.Buffer
	if _, err := buffer.ReadFrom(io.LimitReader(r, MaxFileSize+1)); err != nil {
		return nil, false, err
	}
	if buffer.Len() > MaxFileSize {
		d.Errorf(diag.NewSource(name, "").Span(0, 0), diag.Limit, "%v", limit.Reached("file size", MaxFileSize>>20, "MiB"))
		return nil, false, nil
	}
	return buffer.Bytes(), true, nil
}

// FromString makes a source of text as it is, or reports that it is not UTF-8 and returns nil.
func FromString(name, text string, d *diag.List) *diag.Source {
	source := diag.NewSource(name, text)
	if !isUnicode(source, d) {
		return nil
	}
	return source
}

// Decode undoes what editors and Git do to text: UTF-16 and UTF-32 become
// UTF-8, a byte-order mark goes, and every line ends in LF. Bytes that are not
// Unicode stay as they are.
func Decode(data []byte) string {
	text := withoutFileMarks(toUTF8(data))
	if strings.Contains(text, "\r") {
		// CR CR LF is what a second conversion to CRLF leaves.
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text
}

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

func withoutFileMarks(text string) string {
	return strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), dosEndOfFile)
}

// toUTF8 converts UTF-16 and UTF-32, and leaves any other bytes as they are.
func toUTF8(data []byte) string {
	if wide := wideEncoding(data); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			return string(decoded)
		}
	}
	return string(data)
}

// hasWideMark reports whether data starts with a byte-order mark of UTF-16 or
// UTF-32. No text in UTF-8 starts so.
func hasWideMark(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) ||
		bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff"))
}

// wideEncoding recognises UTF-16 and UTF-32 as YAML does: by a byte-order mark,
// or by the zero bytes around a first character that is ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case len(data) < 2 || len(data)%2 != 0:
		return nil
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// isUnicode reports the first byte that is not UTF-8. Nothing in a file says
// which legacy code page it is in, so none is guessed.
func isUnicode(source *diag.Source, d *diag.List) bool {
	if utf8.ValidString(source.Content) {
		return true
	}
	at := 0
	for {
		r, size := utf8.DecodeRuneInString(source.Content[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	shown := diag.NewSource(source.Name, strings.ToValidUTF8(source.Content, "\ufffd"))
	d.Errorf(shown.Span(at, at+len("\ufffd")), diag.Encoding,
		"byte 0x%02X is not UTF-8: the file seems to be in a legacy encoding such as Windows-1252 or Latin-1; save it as UTF-8", source.Content[at])
	return false
}
