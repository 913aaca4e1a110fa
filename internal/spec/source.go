package spec

import (
	"path/filepath"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// Form is the sort of a file that holds only a grammar, as its extension tells it.
type Form uint8

// The forms.
const (
	UnknownForm Form = iota
	ABNFForm
	EBNFForm // some EBNF or BNF
	YaccForm
	MarkdownForm
)

var forms = map[string]Form{".abnf": ABNFForm, ".ebnf": EBNFForm, ".bnf": EBNFForm, ".y": YaccForm, ".yy": YaccForm, ".md": MarkdownForm}

// FormOf returns the form of a file, by its name.
func FormOf(path string) Form { return forms[strings.ToLower(filepath.Ext(path))] }

// ReadGrammar is ReadText for a file under the key source. Old yacc files have
// comments in legacy code pages, which do no harm, so those are not refused.
func (f Files) ReadGrammar(name string, d *diag.List) (*diag.Source, error) {
	if FormOf(name) != YaccForm {
		return f.ReadText(name, d)
	}
	file, err := f.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, ok, err := ReadDecoded(name, file, d)
	if !ok {
		return nil, err
	}
	return diag.NewSource(name, strings.ToValidUTF8(content, "\ufffd")), nil
}

// isBareGrammar reports whether a file is a grammar, and no spec with an odd name.
func isBareGrammar(source *diag.Source) bool {
	if FormOf(source.Name) == UnknownForm {
		return false
	}
	if !strings.Contains(source.Content, "langspec") {
		return true
	}
	root, _ := parseYAML(source.Text(), new(diag.List))
	return root.Get("langspec") == nil
}

// bareGrammar returns the spec that a grammar file stands for: one of kind grammar with that file as its source.
func (f Files) bareGrammar(source *diag.Source) *File {
	top := source.Span(0, 0)
	root := &Node{Shape: Mapping, Pos: top, Pairs: []Pair{
		{Key: diag.TextAt("langspec", top), Value: ScalarAt(string(Grammar), top)},
		{Key: diag.TextAt("source", top), Value: ScalarAt(filepath.Base(source.Name), top)},
	}}
	return &File{
		Path: source.Name, Files: f, Source: source, Kind: Grammar, Pos: top, Root: root,
		Bare: true, Record: Record{Nothing: true}, LineEnds: ExactLineEnds,
	}
}

// ScalarAt returns a node for a text that no file has, placed at a position.
func ScalarAt(text string, pos diag.Pos) *Node {
	return &Node{Pos: pos, Text: diag.TextAt(text, pos), Style: Quoted}
}
