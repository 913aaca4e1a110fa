package view

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// yaml writes the new grammar as a spec, with the keys of the old one that still hold.
func (w *rewriter) yaml(old *spec.Node, result *model.Formula) []string {
	start := w.order[0].name
	root := mapping()
	put(root, "langspec", text(string(spec.AttributeGrammar)))
	put(root, "require", flowList([]string{"l-attributed"}))
	put(root, "start", text(start))
	for _, key := range []string{"fragments", "tokens", "skip", "any-case", "lexer", "layout", "line-ends", "limits"} {
		if node := old.Get(key); node != nil {
			put(root, key, copyOf(node))
		}
	}
	if functions := old.Get("functions"); !functions.IsEmpty() {
		bodies := mapping()
		for _, f := range functions.Pairs {
			put(bodies, f.Key.String(), expression(f.Value))
		}
		put(root, "functions", bodies)
	}
	if result != nil {
		put(root, "result", text(result.Spell("\n", func(r model.Read) string { return start + "." + r.Attribute.Name })))
	}
	attributes, domains := w.declarations()
	put(root, "attributes", attributes)
	if len(domains.Content) > 0 {
		put(root, "domains", domains)
	}
	put(root, "productions", w.productionsNode())
	if examples := inlineExamples(old.Get("examples")); len(examples.Content) > 0 {
		put(root, "examples", examples)
	}

	var b strings.Builder
	encoder := yaml.NewEncoder(&b)
	encoder.SetIndent(2)
	if err := encoder.Encode(root); err != nil {
		panic(err) // the nodes are well formed, and a builder takes anything
	}
	return strings.Split(strings.TrimSuffix(b.String(), "\n"), "\n")
}

// declarations returns the values of the keys attributes and domains.
func (w *rewriter) declarations() (attributes, domains *yaml.Node) {
	attributes, domains = mapping(), mapping()
	for _, s := range w.order {
		if s.goal.Terminal {
			continue
		}
		declaration := mapping()
		declaration.Style = yaml.FlowStyle
		if len(s.inherited) > 0 {
			put(declaration, "inh", flowList(s.inherited))
		}
		var synthesized []string
		for _, a := range s.goal.Attributes {
			synthesized = append(synthesized, attributeName(a))
		}
		put(declaration, "syn", flowList(synthesized))
		put(attributes, s.name, declaration)
		for i, name := range s.inherited {
			putDomain(domains, s.name+"."+name, s.after.Attributes[i])
		}
		for _, a := range s.goal.Attributes {
			putDomain(domains, s.name+"."+a.Name, a)
		}
	}
	return attributes, domains
}

// productionsNode returns the value of the key productions.
func (w *rewriter) productionsNode() *yaml.Node {
	productions := mapping()
	repeats := map[string]int{}
	for _, p := range append(w.productions, w.reserved()...) {
		rules := text("")
		if p.rules != nil {
			rules = text(strings.Join(p.rules, "\n") + "\n")
		}
		// YAML allows no key twice, so a repeated production gets more spaces before its arrow.
		key := (&model.Production{Names: p.names}).String()
		spaces := strings.Repeat(" ", repeats[key]+1)
		repeats[key]++
		put(productions, strings.Replace(key, " ", spaces, 1), rules)
	}
	return productions
}

// reserved returns an unreachable production for the literals that only useless
// productions had. They decide how programs are cut into tokens all the same.
func (w *rewriter) reserved() []rewritten {
	names := []string{w.newName("Reserved")}
	for _, s := range w.g.Symbols {
		if s.Terminal && w.symbols[corner{goal: s}] == nil && strings.ContainsAny(s.Name[:1], `'"`) {
			names = append(names, s.Name)
		}
	}
	if len(names) == 1 {
		return nil
	}
	return []rewritten{{names: names}}
}

// inlineExamples returns the examples that hold their programs, for a path would not hold where the new spec is saved.
func inlineExamples(examples *spec.Node) *yaml.Node {
	kept := mapping()
	for _, e := range examples.AsMapping("examples", new(diag.List)) {
		if e.Value.Shape == spec.Scalar || e.Value.Get("input") != nil && e.Value.Get("start") == nil {
			put(kept, e.Key.String(), copyOf(e.Value))
		}
	}
	return kept
}

// expression copies a function's body. One that YAML has read as a list or a mapping is written as its
// text.
func expression(n *spec.Node) *yaml.Node {
	if typed, ok := n.Bracketed(); ok {
		return text(typed.String())
	}
	return copyOf(n)
}

func putDomain(domains *yaml.Node, name string, a *model.Attribute) {
	if a.Domain != nil {
		put(domains, name, copyOf(a.Domain.Node))
	}
}

func mapping() *yaml.Node { return &yaml.Node{Kind: yaml.MappingNode} }

func put(mapping *yaml.Node, key string, value *yaml.Node) {
	mapping.Content = append(mapping.Content, text(key), value)
}

func text(s string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: s} }

func flowList(items []string) *yaml.Node {
	list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
	for _, item := range items {
		list.Content = append(list.Content, text(item))
	}
	return list
}

// copyOf turns a node of the old spec into one to be written. It keeps plain
// scalars plain and others quoted, since that tells 1 from '1' in data.
func copyOf(n *spec.Node) *yaml.Node {
	switch n.Shape {
	case spec.List:
		out := flowList(nil)
		for _, item := range n.Items {
			out.Content = append(out.Content, copyOf(item))
		}
		return out
	case spec.Mapping:
		out := mapping()
		for _, pair := range n.Pairs {
			key := text(pair.Key.String())
			if pair.QuotedKey {
				key.Style = yaml.SingleQuotedStyle
			}
			out.Content = append(out.Content, key, copyOf(pair.Value))
		}
		return out
	}
	out := text(n.Text.String())
	switch {
	case n.Expr:
		out.Tag = "!expr"
	case n.Style == spec.Quoted:
		out.Style = yaml.SingleQuotedStyle
	case n.Style != spec.Plain:
		out.Style = yaml.LiteralStyle
	}
	return out
}
