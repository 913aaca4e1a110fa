package spec

import (
	"io"
	"os"
	"strings"
)

// HasKind reports whether a file has the key "langspec" at its top level, even
// if its YAML is broken. A job or hook of that name in some other file is deeper.
func HasKind(path string) (bool, error) {
	f, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, MaxFileSize))
	text := Decode(data)
	if err != nil || !strings.Contains(text, "langspec") {
		return false, err
	}
	top := -1 // the indentation of the first key
	for line := range strings.Lines(mendLayout(text)) {
		content := strings.TrimLeft(line, " \t")
		indent := len(line) - len(content)
		content = strings.TrimSpace(strings.TrimPrefix(content, "---"))
		if content == "" || content[0] == '#' || content[0] == '%' {
			continue
		}
		if top < 0 && content[0] == '{' {
			return hasFlowKind(text), nil
		}
		if top < 0 {
			top = indent
		}
		if key, _, ok := strings.Cut(content, ":"); ok && indent <= top && strings.Trim(key, `"' `) == "langspec" {
			return true, nil
		}
	}
	return false, nil
}

// hasFlowKind is HasKind for a file that is written as JSON is.
func hasFlowKind(text string) bool {
	if len(text) <= maxYAMLSize {
		if documents, err := decodeDocuments(text); err == nil && len(documents) > 0 {
			for i, n := range documents[0].Content {
				if i%2 == 0 && n.Value == "langspec" {
					return true
				}
			}
			return false
		}
	}
	return strings.Contains(text, "langspec:") || strings.Contains(text, `"langspec":`)
}
