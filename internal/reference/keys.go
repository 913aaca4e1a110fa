package reference

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// ruleKeys has the keys that the outline stands for, and the sorts of rule that come from each.
var ruleKeys = map[string][]engine.RuleSort{
	"productions": {engine.Productions},
	"source":      {engine.Productions, engine.LexicalRules, engine.CoreRules},
	"metarules":   {engine.Metarules},
	"hyperrules":  {engine.HyperRules},
}

// A table is a key that has an entry for each of its own keys.
type table struct {
	title    string
	defines  sortOfName
	contains language
}

var tables = map[string]table{
	"tokens":       {"Tokens", tokenName, patterns},
	"fragments":    {"Fragments", fragmentName, patterns},
	"symbols":      {"Symbols", tokenName, data},
	"attributes":   {"Attributes", symbolAgain, data},
	"domains":      {"Domains", noName, data},
	"functions":    {"Functions", callable, expressions},
	"predicates":   {"Predicates", variable, expressions},
	"state":        {"State", variable, expressions},
	"initial":      {"Initial state", variable, expressions},
	"instructions": {"Instructions", callable, expressions},
	"given":        {"Given", variable, data},
}

// settings has the language of the other keys, where it is not data. Each has one entry.
var settings = map[string]language{"skip": patterns, "result": expressions, "program": expressions, "start": ruleName}

// addKey adds what a spec has under one key.
func (c *chapterBuilder) addKey(pair spec.Pair) {
	key := pair.Key.String()
	t, isTable := tables[key]
	// A grammar file has no keys. Those that are made up for it stand at places that mean something else.
	c.isMadeUp = spec.FormOf(pair.Key.Pos().File()) != spec.UnknownForm
	defer func() { c.isMadeUp = false }()
	switch {
	case key == "langspec":
		c.add(place{Pos: pair.Key.Pos(), prose: &c.Prose})
	case !spec.IsDefining(key):
	case ruleKeys[key] != nil:
		c.add(place{Pos: pair.Key.Pos(), prose: &c.section(string(ruleKeys[key][0])).Prose})
		c.isMadeUp = false
		for _, sort := range ruleKeys[key] {
			c.addRules(sort)
		}
	case isTable && (pair.Value.Shape == spec.Mapping || key == "tokens"):
		s := c.section(t.title)
		c.add(place{Pos: pair.Key.Pos(), prose: &s.Prose})
		c.isMadeUp = false
		for _, row := range rows(pair.Value) {
			c.addRow(s, row, t)
		}
	case isTable:
		c.addRow(c.section("Settings"), pair, table{contains: t.contains})
	default:
		c.addRow(c.section("Settings"), pair, table{contains: settings[key]})
	}
}

// rows returns the pairs of a mapping. Tokens may also be names, and lists of both.
func rows(node *spec.Node) (pairs []spec.Pair) {
	if node.Shape == spec.Scalar && !node.IsEmpty() {
		return []spec.Pair{{Key: node.Text}}
	}
	for _, item := range node.Items {
		pairs = append(pairs, rows(item)...)
	}
	return append(pairs, node.Pairs...)
}

// addRow adds the entry for a key and its value, which may be nil.
func (c *chapterBuilder) addRow(s *Section, row spec.Pair, t table) {
	heading := spec.TidyAll(row.Key).String()
	defined := name{sort: t.defines}
	text := heading
	if t.defines == callable {
		var parameters string
		text, parameters, _ = strings.Cut(heading, "(")
		defined.parameters = word().FindAllString(parameters, -1)
	}
	e := c.addEntry(s, strings.TrimSpace(text), row.Key.Pos())
	e.IsToken = t.defines == tokenName
	e.Heading = Code{{Text: heading}}
	defined.entry = e
	c.names[e.Name] = append(c.names[e.Name], &defined)
	if t.defines == symbolAgain {
		c.pending = append(c.pending, func() {
			if symbol := c.lookUp(heading, phraseName, tokenName); symbol != nil {
				e.Heading[0].Target = symbol.entry
			}
		})
	}

	first := e.addPassage()
	c.addPlace(row.Key.Pos(), first)
	c.addValue(first, row.Value, scope{entry: e, language: t.contains, locals: defined.parameters})
}

// addValue shows a value of the spec, in a passage that is still empty and in as
// many more as it needs. Each rule whose use is counted starts a passage, so
// that its example can stand under it.
func (c *chapterBuilder) addValue(p *Passage, node *spec.Node, in scope) {
	if node.IsEmpty() {
		return
	}
	fill := func(p *Passage, text string) {
		c.pending = append(c.pending, func() { p.Code = c.mark(text, in) })
	}
	texts := pieces(node, in.language)
	if texts == nil {
		fill(p, flow(node, true))
		eachScalar(node, func(text diag.Text) { c.addPlace(text.Pos(), p) })
		return
	}
	isBody := p.IsBody
	for i, text := range c.cutAtRules(texts) {
		if i > 0 {
			p = in.entry.addPassage()
			p.IsBody = isBody
		}
		fill(p, text.String())
		c.addPlace(text.Pos(), p)
	}
}

// pieces returns the text of a scalar, or those of a list of rules. For any other value it returns nil.
func pieces(node *spec.Node, in language) (texts []diag.Text) {
	if node.Shape == spec.Scalar && (node.Style != spec.Quoted || in != data && isVisible(node.Text.String())) {
		return []diag.Text{node.Text}
	}
	for _, item := range node.Items {
		if in != attributeRules || item.Shape != spec.Scalar {
			return nil
		}
		texts = append(texts, item.Text)
	}
	return texts
}

// isVisible reports whether a text can do without its quotes.
func isVisible(text string) bool { return text != "" && text == strings.TrimSpace(text) }

// cutAtRules cuts texts before each line on which a counted rule starts, and drops the blank lines at their ends.
func (c *chapterBuilder) cutAtRules(texts []diag.Text) (cut []diag.Text) {
	for _, text := range texts {
		from := 0
		at := 0
		end := 0 // of the last line that is neither blank nor a comment
		for content := range strings.Lines(text.String()) {
			if c.ruleLines[lineOf(text.At(at, at+1))] {
				if end > from {
					cut = append(cut, text.Slice(from, end))
				}
				// The comments before the rule are left out here, to be read as prose about it.
				from = at
			}
			if trimmed := strings.TrimSpace(content); trimmed != "" && trimmed[0] != '#' {
				end = at + len(strings.TrimRight(content, " \t\r\n"))
			}
			at += len(content)
		}
		cut = append(cut, text.Slice(from, len(strings.TrimRight(text.String(), "\n"))))
	}
	return cut
}

// A line is one of a file.
type line struct {
	file   string
	number int
}

func lineOf(pos diag.Pos) line { return line{pos.File(), pos.Line()} }

// flow writes a value on one line, as YAML's flow style does. An outermost list of mappings gets a line for each.
func flow(node *spec.Node, isOutermost bool) string {
	var parts []string
	for _, item := range node.Items {
		parts = append(parts, flow(item, false))
	}
	for _, pair := range node.Pairs {
		parts = append(parts, pair.Key.String()+": "+flow(pair.Value, false))
	}
	switch {
	case node.Shape == spec.Scalar:
		return scalar(node)
	case isOutermost && len(parts) > 1 && slices.ContainsFunc(node.Items, func(item *spec.Node) bool { return item.Shape != spec.Scalar }):
		return "- " + strings.Join(parts, "\n- ")
	case node.Shape == spec.List:
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// scalar writes a scalar, in quotes if it had them.
func scalar(node *spec.Node) string {
	text := node.Text.String()
	switch {
	case node.Style != spec.Quoted:
		return strings.TrimRight(text, "\n")
	case strings.ContainsFunc(text, unicode.IsControl) || node.HasDoubleQuotes():
		return strconv.Quote(text)
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// eachScalar visits the keys and scalars within a value.
func eachScalar(node *spec.Node, visit func(diag.Text)) {
	if node.Shape == spec.Scalar && !node.IsEmpty() {
		visit(node.Text)
	}
	for _, item := range node.Items {
		eachScalar(item, visit)
	}
	for _, pair := range node.Pairs {
		visit(pair.Key)
		eachScalar(pair.Value, visit)
	}
}
