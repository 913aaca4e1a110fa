package reference

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
)

// A name is one that expressions or patterns can mention.
type name struct {
	entry      *Entry
	sort       sortOfName
	parameters []string
}

type sortOfName uint8

const (
	noName      sortOfName = iota
	symbolAgain            // one that is defined elsewhere, and given attributes here
	tokenName
	phraseName
	fragmentName
	callable // a function or an instruction
	variable // a given value, a predicate or a component of the state
)

// A language is what a value of a spec is written in.
type language uint8

const (
	data language = iota
	patterns
	ruleName
	expressions
	attributeRules // expressions that may also name the symbols of a production
)

// A scope is where a text stands.
type scope struct {
	entry    *Entry
	language language
	locals   []string // they hide the names of the spec
}

const (
	wordPattern       = `[\pL_][\pL\pN_]*`
	hyphenatedPattern = wordPattern + `(?:-[\pL\pN_]+)*`
)

var (
	word = lazy.Regexp(hyphenatedPattern)
	// lexeme matches a comment, a string or a name. In a machine, a name may have hyphens.
	lexeme        = lazy.Regexp(`#.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|` + wordPattern + `'*`)
	machineLexeme = lazy.Regexp(`#.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|` + hyphenatedPattern)
	// fragmentUse matches an escape, or a name in braces.
	fragmentUse = lazy.Regexp(`\\[pPx]\{.*?\}|\\.|\{` + hyphenatedPattern + `\}`)
	// binding matches a name that let, where or a comprehension gives a value.
	binding = lazy.Regexp(`(?:\blet|\bwhere)\s+(` + hyphenatedPattern + `)\s*=|\|\s*(` + hyphenatedPattern + `)\s+in\b`)
)

// mark finds the names, strings and comments in a text.
func (c *chapterBuilder) mark(text string, in scope) (code Code) {
	finder := lexeme
	switch {
	case in.language == data:
		return Code{{Text: text}}
	case in.language == ruleName:
		return Code{c.link(text, c.lookUp(text, phraseName, tokenName), in)}
	case in.language == patterns:
		finder = fragmentUse
	case c.Kind == spec.VDL:
		finder = machineLexeme
	}
	for _, groups := range binding().FindAllStringSubmatch(text, -1) {
		in.locals = append(slices.Clip(in.locals), groups[1]+groups[2])
	}
	end := 0 // of the last span
	for _, at := range finder().FindAllStringIndex(text, -1) {
		span := c.classify(text[:at[0]], text[at[0]:at[1]], text[at[1]:], in)
		if span.Role != Plain || span.Target != nil {
			code = append(code, Span{Text: text[end:at[0]]}, span)
			end = at[1]
		}
	}
	return append(code, Span{Text: text[end:]})
}

// classify says what one lexeme is, given the text around it.
func (c *chapterBuilder) classify(before, text, after string, in scope) Span {
	isCall := strings.HasPrefix(after, "(")
	var found *name
	switch {
	case in.language == patterns:
		found = c.lookUp(strings.Trim(text, "{}"), fragmentName)
	case text[0] == '#':
		return Span{Text: text, Role: Comment}
	case text[0] == '"' || text[0] == '\'':
		return Span{Text: text, Role: Literal}
	case strings.HasSuffix(before, ".") && !strings.HasSuffix(before, ".."): // an attribute or a component
	case isCall && c.lookUp(text, callable) != nil:
		found = c.lookUp(text, callable)
	case slices.Contains(in.locals, text):
	case c.Kind != spec.VDL && strings.HasPrefix(after, ":"): // the key of a component
	case strings.HasPrefix(after, ".") && c.lookUpSymbol(text) != nil:
		found = c.lookUpSymbol(text)
	default:
		found = c.lookUpValue(text)
	}
	return c.link(text, found, in)
}

// link returns a span that links to the entry of a name, if that is not nil.
func (c *chapterBuilder) link(text string, n *name, in scope) Span {
	if n == nil {
		return Span{Text: text}
	}
	c.noteUse(in.entry, n.entry)
	return Span{Text: text, Target: n.entry}
}

// lookUp returns the first name with a text that is of one of some sorts, or nil.
func (c *chapterBuilder) lookUp(text string, sorts ...sortOfName) *name {
	for _, n := range c.names[text] {
		if slices.Contains(sorts, n.sort) {
			return n
		}
	}
	return nil
}

// lookUpSymbol returns the symbol of an occurrence such as E or E1, or nil.
func (c *chapterBuilder) lookUpSymbol(occurrence string) *name {
	return cmp.Or(c.lookUp(occurrence, phraseName, tokenName), c.lookUp(strings.TrimRight(occurrence, "0123456789"), phraseName, tokenName))
}

// lookUpValue returns what a name without arguments stands for, or nil. The predicate is-x-list comes with is-x.
func (c *chapterBuilder) lookUpValue(text string) *name {
	if n := c.lookUp(text, variable, callable); n != nil && len(n.parameters) == 0 {
		return n
	}
	if item, isList := strings.CutSuffix(text, "-list"); isList && strings.HasPrefix(item, "is-") {
		return c.lookUpValue(item)
	}
	return nil
}
