package read

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// intrinsic names the attributes that the lexer gives to every named token.
var intrinsic = []string{model.Text, model.Line, model.Column}

// positional names those that every occurrence has, unless the spec gives its symbol an attribute of the name.
var positional = []string{model.Text, model.Line, model.Column, model.Place}

// findPositional finds the attributes with such a name that the spec only reads.
func (r *reader) findPositional() {
	for _, a := range r.g.Attributes {
		if a.Kind != model.Ordinary || !slices.Contains(positional, a.Name) || r.isTokenWith(a.Symbol, a.Name) {
			continue
		}
		f := r.factsOf(a)
		isGenerated := !a.Symbol.Terminal && (r.copies[a.Name] || r.implied[a.Name] != model.Undirected)
		if len(f.rules) == 0 && f.declaredAt == (diag.Pos{}) && !f.isGiven() && !isGenerated {
			a.MakePositional()
		}
	}
}

func (r *reader) addAttribute(s *model.Symbol, name string, pos diag.Pos) *model.Attribute {
	a := r.g.AddAttribute(s, name, pos)
	if s.Terminal && slices.Contains(intrinsic, name) {
		a.Direction = model.Synthesized
	}
	return a
}

// attribute resolves a mention. Unless the symbol's attributes are declared,
// the mention makes the attribute exist. Otherwise a wrong one gives nil.
func (r *reader) attribute(s *model.Symbol, name string, pos diag.Pos) *model.Attribute {
	if a := s.Attribute(name); a != nil {
		return a
	}
	if !r.declared[s] || s.Terminal && slices.Contains(intrinsic, name) {
		return r.addAttribute(s, name, pos)
	}
	known := model.Names(s.Attributes)
	found := r.d.Errorf(pos, diag.UndefinedName, "%s has no attribute %s", s.Name, name)
	found.Suggestion = r.suggest(name, nameList{kind: declaredAttributes, symbol: s}, func() []string { return known })
	if len(known) > 0 {
		found.Message += "; it is declared with " + diag.Join(known, "and")
	}
	return nil
}

// readAttributes reads the declarations, each of which is [a, b] or {inh: [a], syn: [b]}.
func (r *reader) readAttributes() {
	for _, entry := range r.root.Get("attributes").AsMapping("attributes", r.d) {
		name := spec.Tidy(entry.Key)
		symbol, exists := r.Concrete.Lookup(name.String())
		if !exists {
			if !r.Concrete.Partial { // else it may be in a production that could not be read
				found := r.d.Errorf(name.Pos(), diag.UndefinedName, "%s is declared under attributes, but is in no production", name)
				found.Suggestion = r.suggest(name.String(), nameList{kind: allSymbols}, r.symbolNames)
			}
			continue
		}
		s := r.g.Symbol(symbol)
		mistakesBefore := len(*r.d)
		if entry.Value == nil || entry.Value.Shape != spec.Mapping {
			r.declare(s, entry.Value, model.Undirected)
		} else {
			entry.Value.OnlyKeys("the declaration of "+s.Name, r.d, "inh", "syn")
			r.declare(s, entry.Value.Get("inh"), model.Inherited)
			r.declare(s, entry.Value.Get("syn"), model.Synthesized)
		}
		// A declaration with a mistake is not enforced, so that it causes no others.
		r.declared[s] = len(*r.d) == mistakesBefore
	}
}

func (r *reader) symbolNames() []string {
	var names []string
	for _, s := range r.g.Symbols {
		names = append(names, s.Name)
	}
	return names
}

// declare gives a symbol the attributes in a list.
func (r *reader) declare(s *model.Symbol, list *spec.Node, direction model.Direction) {
	for _, text := range list.AsTexts("the attributes of "+s.Name, r.d) {
		name := spec.Tidy(text)
		p := expr.NewParser(name, expr.Attributes, r.d)
		if p.Next().Kind != expr.Word || !p.AtEnd() {
			r.d.Errorf(name.Pos(), diag.BadValue, "%q is not a name; list attributes as [a, b], with letters, digits and _ only", name)
			continue
		}
		if !r.inUse[s.Index] {
			continue
		}
		a := s.Attribute(name.String())
		switch {
		case a == nil:
			a = r.addAttribute(s, name.String(), name.Pos())
			r.facts[a] = &facts{declared: direction, declaredAt: name.Pos()}
		case r.factsOf(a).declared == direction:
			r.d.Errorf(name.Pos(), diag.DuplicateName, "%s is declared twice", a)
		default:
			r.d.Errorf(name.Pos(), diag.MixedDirection, "%s is declared as both inherited and synthesized", a)
			r.factsOf(a).declared = model.Undirected
		}
	}
}

// GivenName returns the attribute that a key under given names, as a or as S.a.
func GivenName(key diag.Text, start *model.Symbol) diag.Text {
	name := spec.Tidy(key)
	if strings.HasPrefix(name.String(), start.Name+".") {
		return name.Slice(len(start.Name)+1, name.Len())
	}
	return name
}

// readGiven reads the values of the start symbol's inherited attributes.
func (r *reader) readGiven() {
	r.g.Given = map[*model.Attribute]value.Value{}
	for _, entry := range r.root.Get("given").AsMapping("given", r.d) {
		name := GivenName(entry.Key, r.g.Start)
		v := expr.Data(entry.Value, r.d)
		a := r.attribute(r.g.Start, name.String(), name.Pos())
		if a == nil {
			r.doubts[givenKey] = true
			continue
		}
		r.g.Given[a] = v
		r.factsOf(a).givenAt = name.Pos()
	}
}

// readExamples takes an attribute that only examples give to be external too.
// A run without a value for it faults if it needs one.
func (r *reader) readExamples(examples []spec.Example) {
	for _, example := range examples {
		symbol, known := r.Concrete.StartOf(example)
		if !known {
			continue
		}
		start := r.g.Symbol(symbol)
		for _, entry := range example.Given.AsMapping("given", new(diag.List)) { // its mistakes are the example's own
			a := start.Attribute(GivenName(entry.Key, start).String())
			if a == nil {
				continue
			}
			f := r.factsOf(a)
			synthesized := f.declared == model.Synthesized || slices.ContainsFunc(f.rules, site.onLeftSide)
			if !synthesized && !f.isGiven() {
				f.givenAt = entry.Key.Pos()
			}
		}
	}
}

// readResult reads the result as a formula of a production that has just the start symbol.
func (r *reader) readResult() {
	node := r.root.Get("result")
	if node == nil {
		return
	}
	text, ok := node.AsExpression("result", r.d)
	if !ok {
		return
	}
	text = text.Trim()
	root := &model.Production{Syntax: resultProduction, Symbols: []*model.Symbol{r.g.Start}, Names: []string{r.g.Start.Name}}
	r.layouts[root] = &layout{places: map[string][]int{r.g.Start.Name: {0}}}
	result := r.newRuleReader(root, true).formula(text, expr.Parse(text, expr.Attributes, r.d, root.Names...))
	r.g.Result = &result
}

// attributesNamed returns the attributes that a name under copy or domains stands
// for. For a wrong name it returns those of the name that it suggests.
func (r *reader) attributesNamed(name diag.Text, key string, kind nameKind, byName map[string][]*model.Attribute) []*model.Attribute {
	found := byName[name.String()]
	// The name may belong to a production or a rule that was left out.
	allRulesCount := r.Reduced && r.countedProductions == len(r.Concrete.Written) && len(r.doubts) == 0
	if found != nil || !allRulesCount {
		return found
	}
	mistake := r.d.Errorf(name.Pos(), diag.UndefinedName, "%s is under %s, but no symbol has such an attribute", name, key)
	mistake.Suggestion = r.suggest(name.String(), nameList{kind: kind}, func() []string { return slices.Collect(maps.Keys(byName)) })
	return byName[mistake.Suggestion]
}

func (r *reader) attributesByName() map[string][]*model.Attribute {
	byName := map[string][]*model.Attribute{}
	for _, a := range r.g.Attributes {
		if a.IsWritten() {
			byName[a.Name] = append(byName[a.Name], a)
		}
	}
	return byName
}

func (r *reader) readCopy() {
	byName := r.attributesByName()
	for _, name := range r.root.Get("copy").AsTexts("copy", r.d) {
		for _, a := range r.attributesNamed(spec.Tidy(name), "copy", copyableAttributes, byName) {
			r.copies[a.Name] = true
		}
	}
}

var domainTypes = map[string]expr.Type{
	"number": expr.NumberType, "integer": expr.IntegerType, "boolean": expr.BoolType, "string": expr.StringType,
	"list": expr.ListType, "set": expr.SetType,
	"object": expr.ObjectType | expr.NullType, // an object without components is null
}

// readDomains gives attributes their domains. One for S.a overrides one for every a, in either order.
func (r *reader) readDomains() {
	entries := r.root.Get("domains").AsMapping("domains", r.d)
	if len(entries) == 0 {
		return
	}
	byName := r.attributesByName()
	for _, a := range r.g.Attributes {
		if a.IsWritten() {
			byName[a.String()] = []*model.Attribute{a}
		}
	}
	for _, entry := range entries {
		domain := r.domain(entry.Value)
		name := spec.Tidy(entry.Key)
		attributes := r.attributesNamed(name, "domains", attributesWithDomains, byName)
		if byName[name.String()] == nil {
			continue // they are only a guess at what was meant
		}
		forOneSymbol := strings.Contains(name.String(), ".")
		for _, a := range attributes {
			if !a.Intrinsic() && (a.Domain == nil || forOneSymbol) {
				a.Domain = domain
			}
		}
	}
}

// domain reads a list of constants or the name of a type. After a mistake it returns nil.
func (r *reader) domain(node *spec.Node) *model.Domain {
	if node.Shape == spec.List {
		constants := expr.Data(node, r.d)
		d := &model.Domain{Name: constants.Brief(), Constants: value.Set(slices.Collect(constants.Items())...), Node: node}
		for v := range constants.Items() {
			d.Type |= expr.TypeOf(v)
		}
		return d
	}
	name := node.Text.String()
	if t, ok := domainTypes[name]; ok {
		return &model.Domain{Name: name, Type: t, Node: node}
	}
	names := slices.Sorted(maps.Keys(domainTypes))
	found := r.d.Errorf(node.Pos, diag.BadValue, "a domain is %s, or a list of constants", strings.Join(names, ", "))
	found.Suggestion = diag.Nearest(name, names)
	return nil
}
