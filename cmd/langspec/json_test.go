package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// TestReleasedJSONFields holds the promise that a field of a JSON report is
// never renamed, removed or given another type. The archive has some specs, and
// command lines with the fields that a release printed for them.
func TestReleasedJSONFields(t *testing.T) {
	archive, err := txtar.ParseFile(filepath.Join("testdata", "json-fields.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for _, f := range archive.Files {
		line, isCommand := strings.CutPrefix(f.Name, "$ ")
		if !isCommand {
			writeFile(t, f.Name, string(f.Data))
			continue
		}
		var out, errs bytes.Buffer
		execute(append(strings.Fields(line), "--format", "json"), streams{strings.NewReader(""), &out, &errs})
		var report any
		if err := json.Unmarshal(out.Bytes(), &report); err != nil {
			t.Fatalf("%s: %v\n%s%s", line, err, &out, &errs)
		}
		present := map[string]bool{}
		addFields(present, "", report)
		for field := range strings.Lines(string(f.Data)) {
			if field = strings.TrimSpace(field); !present[field] {
				t.Errorf("%s: the report lacks %s", line, field)
			}
		}
	}
}

// addFields adds the path and type of each scalar in some JSON data, as in ".specs[].path string".
func addFields(fields map[string]bool, path string, data any) {
	switch data := data.(type) {
	case map[string]any:
		for name, field := range data {
			addFields(fields, path+"."+name, field)
		}
	case []any:
		fields[path+" list"] = true
		for _, item := range data {
			addFields(fields, path+"[]", item)
		}
	case float64:
		fields[path+" number"] = true
	case nil:
		fields[path+" null"] = true
	default:
		fields[fmt.Sprintf("%s %T", path, data)] = true
	}
}
