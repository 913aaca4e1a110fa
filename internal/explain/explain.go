// Package explain says what each diagnostic code means.
//
// Each code has a txtar archive in codes/. Its comment is a one-sentence
// summary, a blank line and an explanation. Its files are wrong.yaml, which
// raises the code under "langspec test", mended.yaml, which passes, and any
// others that those need. The command, SARIF reports and the manual's page of
// codes are all made from these archives, and a test runs both specs of each.
package explain

import (
	"embed"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/langspec/langspec/internal/diag"
)

//go:embed codes/*.txtar
var archives embed.FS

// Entry explains one code.
type Entry struct {
	Code    diag.Code `json:"code"`
	Summary string    `json:"summary"`
	Text    string    `json:"text"`
	Files   []File    `json:"files"`
}

// File is an example, or a file that an example needs.
type File struct {
	Name    string `json:"name"`
	Content string `json:"content"`
}

// All lists the entries in alphabetical order.
func All() []Entry {
	files, _ := archives.ReadDir("codes") // embedded, so it is there
	var entries []Entry
	for _, f := range files {
		entry, _ := Lookup(diag.Code(strings.TrimSuffix(f.Name(), ".txtar")))
		entries = append(entries, entry)
	}
	return entries
}

// Lookup returns the entry of a code.
func Lookup(code diag.Code) (Entry, bool) {
	data, err := archives.ReadFile("codes/" + string(code) + ".txtar")
	if err != nil {
		return Entry{Code: code, Summary: string(code)}, false
	}
	archive := txtar.Parse([]byte(strings.ReplaceAll(string(data), "\r\n", "\n")))
	summary, text, _ := strings.Cut(strings.TrimSpace(string(archive.Comment)), "\n\n")
	entry := Entry{Code: code, Summary: strings.Join(strings.Fields(summary), " "), Text: text}
	for _, f := range archive.Files {
		entry.Files = append(entry.Files, File{f.Name, string(f.Data)})
	}
	return entry, true
}
