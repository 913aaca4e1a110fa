package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func manual() []string {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	return append(pages, filepath.Join(root, "README.md"))
}

// TestManual follows each page in a copy of the bundled library. A block whose
// first line is a comment with a file name is written to that file. In a
// console block each "$ " line is run, and must print the lines that follow it,
// where "..." stands for any lines.
func TestManual(t *testing.T) {
	if testing.Short() {
		t.Skip("the manual's commands include whole comparisons")
	}
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	blocks := regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	fileName := regexp.MustCompile(`^(?:#|;|/\*) ([\w./-]+\.(?:yaml|y|abnf|ebnf))(?: \*/)?\n`)
	for _, page := range manual() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			scratch := copyLibrary(t)
			for _, block := range blocks.FindAllStringSubmatch(readFile(t, page), -1) {
				if name := fileName.FindStringSubmatch(block[2]); name != nil {
					writeFile(t, filepath.Join(scratch, name[1]), block[2])
				}
				if block[1] != "console" {
					continue
				}
				for _, exchange := range strings.Split("\n"+block[2], "\n$ ")[1:] {
					line, want, _ := strings.Cut(exchange, "\n")
					cmd := exec.Command("sh", "-c", line)
					cmd.Dir = scratch
					if got, _ := cmd.CombinedOutput(); !matches(want, string(got)) {
						t.Errorf("$ %s\n%s\nthe page has:\n%s", line, got, want)
					}
				}
			}
		})
	}
}

// matches compares output with what a page shows, where a line "..." stands for any lines, and "..." within a line for any text.
func matches(want, got string) bool {
	pattern := "^"
	for line := range strings.Lines(strings.TrimRight(want, "\n")) {
		line = strings.TrimRight(line, " \n")
		if strings.TrimSpace(line) == "..." {
			pattern += `(?:.*\n)*`
		} else {
			pattern += strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + ` *\n`
		}
	}
	return regexp.MustCompile(pattern + `\n*$`).MatchString(got)
}

func TestManualLinks(t *testing.T) {
	links := regexp.MustCompile(`\]\(([\w./-]+)(?:#[\w-]+)?\)`)
	code := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	for _, page := range manual() {
		for _, link := range links.FindAllStringSubmatch(code.ReplaceAllString(readFile(t, page), ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
