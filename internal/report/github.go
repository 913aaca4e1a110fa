package report

import (
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

// github writes workflow commands, which GitHub Actions shows as annotations.
func (p *printer) github(groups []group) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, d := range p.findings(groups) {
		level := string(ciSeverity(d))
		if level == string(diag.Note) {
			level = "notice"
		}
		p.printf("::%s ", level)
		if d.Pos.File() != "" {
			p.printf("file=%s,line=%d,col=%d,endColumn=%d,", property.Replace(ciPath(d.Pos.File())), d.Pos.Line(), d.Pos.Column(), endColumn(d.Pos))
		}
		p.printf("title=%s::%s\n", property.Replace(string(d.Code)), data.Replace(fullMessage(d)))
	}
}

// githubLog follows the annotations with the text report. GitHub keeps only ten
// annotations of a level for each step, and logs their messages without their
// places, so the log needs the findings in full, and the summary.
func (p *printer) githubLog(r Report) {
	var text strings.Builder
	_ = Write(&text, Style{Format: Text, Level: p.Level}, r) // a builder cannot fail
	for line := range strings.Lines(text.String()) {
		p.WriteString(withoutCommand(line))
	}
}

// withoutCommand keeps text from a spec or a program from acting on the runner,
// which obeys a line that starts with :: or has ##[ anywhere.
func withoutCommand(line string) string {
	if strings.HasPrefix(strings.TrimSpace(line), "::") {
		line = strings.Replace(line, "::", `\::`, 1)
	}
	return strings.ReplaceAll(line, "##[", `##\[`)
}

// ciSeverity keeps a finding that fails nothing from showing as a failure.
func ciSeverity(d diag.Diagnostic) diag.Severity {
	if d.Expected {
		return diag.Note
	}
	return d.Severity
}

// ciPath gives a path from the working folder where it can, since CI systems match paths against the checkout.
func ciPath(path string) string {
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(path) {
		if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
			path = relative
		}
	}
	return filepath.ToSlash(filepath.Clean(path))
}

// endColumn returns the column after the marked word.
func endColumn(pos diag.Pos) int {
	_, word, _ := diag.Excerpt(pos)
	return pos.Column() + max(utf8.RuneCountInString(word), 1)
}
