package schema

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/spec"
)

func compile(t *testing.T) *jsonschema.Schema {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(JSON))
	compiler := jsonschema.NewCompiler()
	if err == nil {
		err = compiler.AddResource("schema.json", document)
	}
	if err != nil {
		t.Fatal(err)
	}
	return compiler.MustCompile("schema.json")
}

// validate reads YAML as an editor does: scalars get types, and keys are strings.
func validate(t *testing.T, schema *jsonschema.Schema, text []byte) error {
	t.Helper()
	var root yaml.Node
	if err := yaml.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	var keysAsText func(*yaml.Node)
	keysAsText = func(n *yaml.Node) {
		for i, child := range n.Content {
			if n.Kind == yaml.MappingNode && i%2 == 0 {
				child.Tag = "!!str"
			}
			keysAsText(child)
		}
	}
	keysAsText(&root)
	var data any
	if err := root.Decode(&data); err != nil {
		t.Fatal(err)
	}
	encoded, err := json.Marshal(data)
	if err == nil {
		data, err = jsonschema.UnmarshalJSON(bytes.NewReader(encoded))
	}
	if err != nil {
		t.Fatal(err)
	}
	return schema.Validate(data)
}

func TestEverySpecOfTheRepositoryIsValid(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	schema, valid := compile(t), 0
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if is, _ := spec.HasKind(path); err != nil || !is || filepath.Ext(path) != ".yaml" {
			return err
		}
		text, err := os.ReadFile(path)
		if problem := validate(t, schema, text); problem != nil {
			t.Errorf("%s: %v", path, problem)
		}
		valid++
		return err
	})
	if err != nil || valid < len(spec.Kinds) {
		t.Errorf("found %d specs: %v", valid, err)
	}
}

func TestMistakesAreInvalid(t *testing.T) {
	schema := compile(t)
	for _, text := range []string{
		"{productions: x}",
		"{langspec: gramar, productions: x}",
		"{langspec: grammar}",
		"{langspec: grammar, productions: x, hyperrules: y}",
		"{langspec: grammar, productions: x, examples: {a: {input: x, expect: fail}}}",
		"{langspec: grammar, productions: x, examples: {a: {input: x, file: y}}}",
		"{langspec: vdl, initial: {s-c: x}, limits: {steps: 0}}",
		"{langspec: vdl, initial: {s-c: x}, limits: {steps: many}}",
		"{langspec: grammar, productions: x, line-ends: exactly}",
		"{langspec: grammar, productions: [{a: b}]}",
	} {
		if validate(t, schema, []byte(text)) == nil {
			t.Errorf("%s is valid", text)
		}
	}
}

func TestTheKeysAreThoseThatAreRead(t *testing.T) {
	var schema struct {
		Definitions map[string]struct{ Properties map[string]json.RawMessage }
	}
	if err := json.Unmarshal([]byte(JSON), &schema); err != nil {
		t.Fatal(err)
	}
	// The schema has one definition of an example, with the keys of all kinds.
	want := map[string][]string{}
	for _, kind := range spec.Kinds {
		want[string(kind)] = spec.Keys(kind)
		want["example"] = append(want["example"], spec.ExampleKeys(kind)...)
	}
	for name, keys := range want {
		slices.Sort(keys)
		keys = slices.Compact(keys)
		if got := slices.Sorted(maps.Keys(schema.Definitions[name].Properties)); !slices.Equal(got, keys) {
			t.Errorf("%s: the schema has %v, want %v", name, got, keys)
		}
	}
}
