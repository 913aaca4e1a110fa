package predicate

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

const (
	anonymousObject = "an object"
	// maxNesting bounds the brackets of one predicate, which are read by recursion.
	maxNesting = 200
)

// Parse reads a predicate that is written as text or as a mapping. One that
// has a mistake holds for everything, so that nothing follows from it.
func (t *Table) Parse(node *spec.Node) *Predicate {
	switch {
	case node.Shape == spec.Mapping:
		return t.mapping(node)
	case node.Shape == spec.List && len(node.Items) == 0:
		return t.constant(value.EmptyList, node.Pos)
	case node.Shape == spec.List:
		t.found.Errorf(node.Pos, diag.BadValue, "a predicate cannot be a list; write 'a or b' for a choice, or is-x-list for a list of things that satisfy is-x")
		return t.unknown()
	case node.Style == spec.Quoted && isBareString(node.Text.String()):
		return t.constant(value.Intern(node.Text.String()), node.Pos)
	}
	r := t.reader(node.Text)
	p := r.choice()
	if !r.AtEnd() {
		r.Unexpected("'or' or the end of the predicate")
	}
	if r.Failed() {
		return t.unknown()
	}
	return p
}

// isBareString reports whether the quotes that YAML took off a scalar were those
// of a constant, as in s-op: '+', and not around a predicate, as in "is-a or 'b'".
func isBareString(text string) bool {
	_, err := value.ParseNumber(text)
	isNumber := err == nil && strings.Trim(text, "-.0123456789") == "" && strings.ContainsAny(text, "0123456789")
	hasWords := strings.Contains(text, "is-") || strings.Contains(text, " or ")
	hasSigns := len([]rune(text)) > 1 && strings.ContainsAny(text, "'\"‘“∨:")
	return !isNumber && !hasWords && !hasSigns
}

// unknown stands for a predicate that has a mistake.
func (t *Table) unknown() *Predicate { return t.add("is-any", diag.Pos{}, builtIn["is-any"]) }

func (t *Table) constant(v value.Value, pos diag.Pos) *Predicate {
	return t.add(v.Brief(), pos, constantForm(v))
}

// namedConstant reads the constant in a name such as is-'+', is-<> or is-Ω.
func namedConstant(name string) (value.Value, bool) {
	switch name {
	case "is-<>":
		return value.EmptyList, true
	case "is-\u03a9", "is-\u2126":
		return value.Null, true
	}
	quoted, _ := strings.CutPrefix(name, "is-")
	if !strings.HasPrefix(quoted, "'") && !strings.HasPrefix(quoted, `"`) {
		return value.Null, false
	}
	p := expr.NewParser(diag.NewText("", quoted), expr.VDL, new(diag.List))
	token := p.Next()
	return token.Value, token.Kind == expr.Literal && p.AtEnd()
}

// mapping reads an object that is written as a YAML mapping. A key that starts with is- makes a family.
func (t *Table) mapping(node *spec.Node) *Predicate {
	var f form
	for _, pair := range node.Pairs {
		key := spec.Tidy(pair.Key)
		content := t.Parse(pair.Value)
		if !strings.HasPrefix(key.String(), "is-") {
			pair.Key = key
			t.addField(&f, expr.Key(pair, t.found), content, key.Pos())
			continue
		}
		r := t.reader(key)
		r.addComponent(&f, r.selector(), content)
		if !r.AtEnd() {
			r.Unexpected("the end of the selector")
		}
	}
	return t.object(f, node.Pos)
}

func (t *Table) addField(f *form, selector value.Value, content *Predicate, pos diag.Pos) {
	if f.field(selector) != nil {
		t.found.Errorf(pos, diag.DuplicateName, "the selector %s is named twice", selector.Key())
		return
	}
	f.fields = append(f.fields, field{selector, content})
}

// object completes the form of an object. A list is an object with the selectors elem(i), and null is one without components.
func (t *Table) object(f form, pos diag.Pos) *Predicate {
	f.shape = object
	f.kinds = kindsOf(value.ObjectKind, value.ListKind)
	if len(f.fields) == 0 {
		f.kinds |= kindsOf(value.NullKind)
	}
	return t.add(anonymousObject, pos, f)
}

// reader reads predicates that are written as text, by recursive descent.
type reader struct {
	*expr.Parser
	table *Table
	depth int // of the open choices
}

func (t *Table) reader(text diag.Text) *reader {
	return &reader{Parser: expr.NewParser(spec.Tidy(text), expr.VDL, t.found), table: t}
}

// choice = term {"or" term}
func (r *reader) choice() *Predicate {
	pos := r.Peek().Pos
	if r.depth == maxNesting {
		r.Errorf(pos, "the limit on the nesting of a predicate (%d levels) was reached", maxNesting)
		return r.table.unknown()
	}
	r.depth++
	terms := []*Predicate{r.term()}
	for !r.Failed() && r.Accept("or") {
		terms = append(terms, r.term())
	}
	r.depth--
	if len(terms) == 1 {
		return terms[0]
	}
	texts := make([]string, len(terms))
	for i, term := range terms {
		texts[i] = term.Text
	}
	p := r.table.add(strings.Join(texts, " or "), pos)
	p.includes = terms
	return p
}

// term = constant | name | "(" choice ")" | "(" components ")" | "{" components "}"
func (r *reader) term() *Predicate {
	token := r.Peek()
	if v, ok := r.constant(); ok {
		return r.table.constant(v, token.Pos)
	}
	switch {
	case token.Kind == expr.Word:
		return r.name(r.Next())
	case r.Accept("{"):
		return r.components(token.Pos, "}")
	case r.Accept("("):
		fieldAhead := r.Peek().Is("<") && !r.PeekAt(1).Is(">") // <> is the empty list
		familyAhead := r.Peek().Is("{") && r.PeekAt(1).Is("<")
		if fieldAhead || familyAhead {
			return r.components(token.Pos, ")")
		}
		p := r.choice()
		r.Expect(")")
		return p
	}
	r.Unexpected("a predicate, such as is-int, 'a' or (<s-a: is-int>)")
	return r.table.unknown()
}

// constant takes a literal, true, false, null, a negative number or the empty list, if one comes next.
func (r *reader) constant() (value.Value, bool) {
	token, next := r.Peek(), r.PeekAt(1)
	switch {
	case token.Kind == expr.Literal:
		return r.Next().Value, true
	case token.Is("true"), token.Is("false"):
		return value.Bool(r.Next().Is("true")), true
	case r.Accept("null"):
		return value.Null, true
	case token.Is("-") && next.Kind == expr.Literal && next.Value.Kind() == value.NumberKind:
		r.Next()
		return value.Sub(value.Int(0), r.Next().Value), true
	case token.Is("<") && next.Is(">"), token.Is("[") && next.Is("]"):
		r.Next()
		r.Next()
		return value.EmptyList, true
	}
	return value.Null, false
}

// name resolves the name of a predicate.
func (r *reader) name(token expr.Token) *Predicate {
	t := r.table
	if p := t.Lookup(token.Text); p != nil {
		return p
	}
	mistake := t.found.Errorf(token.Pos, diag.UndefinedName, "no predicate is called %s", token.Text)
	if !strings.HasPrefix(token.Text, "is-") {
		mistake.Message += "; a constant needs quotes"
	}
	mistake.Suggestion = t.suggester.Nearest(token.Text, t.Names)
	return t.unknown()
}

// components = component {"," component}, after the opening bracket
func (r *reader) components(pos diag.Pos, closer string) *Predicate {
	var f form
	for more := !r.Peek().Is(closer); more && !r.Failed(); more = r.Accept(",") {
		r.component(&f, closer == "}")
	}
	r.Expect(closer)
	return r.table.object(f, pos)
}

// component = "<" selector ":" choice ">" | "{" family "}"
//
// Between braces, it may also be a bare family, or selector ":" choice.
func (r *reader) component(f *form, braced bool) {
	switch {
	case r.Accept("{"):
		r.family(f)
		r.Expect("}")
	case braced && r.Peek().Is("<") && r.PeekAt(1).Kind == expr.Word && !startsSelector(r.PeekAt(1).Text):
		r.family(f)
	default:
		angled := r.Accept("<")
		if !angled && !braced {
			r.Unexpected("a component, such as <s-a: is-int>")
		}
		selector := r.selector()
		r.Expect(":")
		r.addComponent(f, selector, r.choice())
		if angled {
			r.Expect(">")
		}
	}
}

// selectorPattern is what stands before the colon of a component: one selector, or a predicate on selectors.
type selectorPattern struct {
	fixed  value.Value
	family *Predicate // or nil
	pos    diag.Pos
}

func startsSelector(word string) bool {
	return strings.HasPrefix(word, "s-") || strings.HasPrefix(word, "is-") || word == "elem"
}

// family = "<" name ":" choice ">" ("|" | "||") predicate "(" name ")"
func (r *reader) family(f *form) {
	r.Expect("<")
	variable := r.Next().Text
	r.Expect(":")
	content := r.choice()
	r.Expect(">")
	r.Expect("|")
	r.Accept("|")
	if r.Failed() {
		return
	}
	f.families = append(f.families, family{r.term(), content})
	r.Expect("(")
	if r.Peek().Text != variable {
		r.Unexpected(variable)
	}
	r.Next()
	r.Expect(")")
}

// selector = name | constant | "elem" "(" number ")" | choice
func (r *reader) selector() selectorPattern {
	token := r.Peek()
	pattern := selectorPattern{pos: token.Pos}
	if constant, ok := r.constant(); ok {
		pattern.fixed = constant
		return pattern
	}
	switch {
	case token.Kind != expr.Word:
		r.Unexpected("a selector")
	case strings.HasPrefix(token.Text, "is-"):
		pattern.family = r.choice()
	case token.Text == "elem" && r.PeekAt(1).Is("("):
		pattern.fixed = r.element()
	default:
		pattern.fixed = value.Intern(r.Next().Text)
	}
	return pattern
}

// element = "elem" "(" number ")"
func (r *reader) element() value.Value {
	r.Next()
	r.Expect("(")
	i, ok := r.Peek().Value.AsInt()
	if !ok || i < 1 || i > value.MaxElem {
		r.Unexpected("the number of an element")
		return value.Null
	}
	r.Next()
	r.Expect(")")
	return value.Elem(i)
}

// addComponent adds a field or a family to the form of an object.
func (r *reader) addComponent(f *form, selector selectorPattern, content *Predicate) {
	if selector.family != nil {
		f.families = append(f.families, family{selector: selector.family, content: content})
	} else if !r.Failed() {
		r.table.addField(f, selector.fixed, content, selector.pos)
	}
}
