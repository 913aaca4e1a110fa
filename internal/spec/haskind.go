package spec

import (
	"io"
	"os"
	"strings"

	"github.com/langspec/langspec/internal/diag"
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
		key, _, hasKey := strings.Cut(content, ":")
		if hasKey && indent <= top && strings.Trim(key, `"' `) == "langspec" {
			return true, nil
		}
	}
	return false, nil
}

// hasFlowKind is HasKind for a file that is written as JSON is.
func hasFlowKind(text string) bool {
	if root, _ := parseYAML(diag.NewText("", text), new(diag.List)); root != nil {
		return root.Get("langspec") != nil
	}
	// Its structure is not known, so the key counts wherever it stands.
	return strings.Contains(text, "langspec:") || strings.Contains(text, `"langspec":`)
}
