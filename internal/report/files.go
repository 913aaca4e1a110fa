package report

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/langspec/langspec/internal/owned"
	"github.com/langspec/langspec/internal/spec"
)

// Files is the sort of file that --output may replace: an earlier report, in any format.
var Files = owned.Sort{Name: "a report", Recognises: isReport}

// FormatOf returns the format that a file's extension stands for.
func FormatOf(path string) (format Format, ok bool) {
	format, ok = map[string]Format{".json": JSON, ".sarif": SARIF, ".xml": JUnit, ".html": HTML}[strings.ToLower(filepath.Ext(path))]
	return format, ok
}

// These patterns are compiled when they are used, since most runs need none of them.
const (
	// markupStart matches the start of our JUnit and HTML reports.
	markupStart = `^(?:<\?xml[^>]*>\s*<testsuites name="langspec"|<!doctype html>(?:\s*<(?:html|head|meta)[^>]*>)*\s*<title>langspec )`
	// annotation matches the start of a line of --format github.
	annotation = `^::(?:error|warning|notice) (?:file=.*,)?title=`
	// statusLine matches the line with which a text report ends.
	statusLine = `^(?:ok {6}|FAIL {4}|unknown )\S`
)

func matches(pattern, text string) bool { return regexp.MustCompile(pattern).MatchString(text) }

// isReport tells a report of langspec's from any other file. A JSON, XML or HTML
// document must be ours. Other text must be one of our text reports, unless it is
// a placeholder: a file such as report.xml that holds no document and is no spec.
func isReport(path string, content []byte) bool {
	text := strings.TrimSpace(spec.Decode(content))
	if text == "" || isTextReport(text) {
		return true
	}
	if strings.HasPrefix(text, "<") {
		return matches(markupStart, text)
	}
	if strings.ContainsAny(text[:1], "{[") || json.Valid([]byte(text)) {
		return isJSONReport(text)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // the name that counts is that of the file which would be lost
	}
	if _, namedAsReport := FormatOf(path); !namedAsReport {
		return false
	}
	isSpec, err := spec.HasKind(path)
	return !isSpec && err == nil
}

// isTextReport looks at the first line for annotations, and else at the last that is not indented.
func isTextReport(text string) bool {
	last := ""
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, " ") {
			last = line
		}
	}
	return matches(annotation, text) || matches(statusLine, last)
}

// isJSONReport knows our JSON reports by their fields, and SARIF by its tool.
func isJSONReport(text string) bool {
	var report struct {
		Status    string
		Survivors []struct{ Change string }
		Mutants   *int
		Specs     []struct{ Path string }
		Runs      []struct {
			Tool struct{ Driver struct{ Name string } }
		}
	}
	if json.Unmarshal([]byte(text), &report) != nil {
		return false
	}
	if len(report.Runs) == 1 {
		return report.Runs[0].Tool.Driver.Name == "langspec"
	}
	isOfSpecs := len(report.Specs) > 0 && report.Specs[0].Path != ""
	isOfMutants := report.Mutants != nil && report.Survivors != nil
	return report.Status != "" && (isOfSpecs || isOfMutants)
}
