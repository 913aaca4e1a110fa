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
	root, attributes, domains, productions := mapping(), mapping(), mapping(), mapping()
	put(root, "langspec", text(string(spec.AttributeGrammar)))
	put(root, "require", flow([]string{"l-attributed"}))
	put(root, "start", text(w.order[0].name))
	for _, key := range []string{"tokens", "skip", "limits"} {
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
		put(root, "result", text(result.Spell("\n", func(r model.Read) string { return w.order[0].name + "." + r.Attribute.Name })))
	}
	for _, s := range w.order {
		if s.goal.Terminal {
			continue
		}
		declaration := mapping()
		declaration.Style = yaml.FlowStyle
		if len(s.inherited) > 0 {
			put(declaration, "inh", flow(s.inherited))
		}
		put(declaration, "syn", flow(model.Names(s.goal.Attributes)))
		put(attributes, s.name, declaration)
		for i, name := range s.inherited {
			putDomain(domains, s.name+"."+name, s.after.Attributes[i])
		}
		for _, a := range s.goal.Attributes {
			putDomain(domains, s.name+"."+a.Name, a)
		}
	}
	if put(root, "attributes", attributes); len(domains.Content) > 0 {
		put(root, "domains", domains)
	}
	repeats := map[string]int{}
	for _, p := range append(w.productions, w.reserved()...) {
		rules := &yaml.Node{Kind: yaml.ScalarNode}
		if p.rules != nil {
			rules = text(strings.Join(p.rules, "\n") + "\n")
		}
		key := (&model.Production{Names: p.names}).String()
		put(productions, strings.Replace(key, " ", strings.Repeat(" ", repeats[key]+1), 1), rules) // no key may be repeated
		repeats[key]++
	}
	put(root, "productions", productions)
	if examples := inPlace(old.Get("examples")); len(examples.Content) > 0 {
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

// inPlace returns the examples that hold their programs, for a path would not hold where the new spec is saved.
func inPlace(examples *spec.Node) *yaml.Node {
	kept := mapping()
	for _, e := range examples.AsMapping("examples", new(diag.List)) {
		if e.Value.Shape == spec.Scalar || e.Value.Get("input") != nil {
			put(kept, e.Key.String(), copyOf(e.Value))
		}
	}
	return kept
}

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

func flow(items []string) *yaml.Node {
	list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
	for _, item := range items {
		list.Content = append(list.Content, text(item))
	}
	return list
}

// copyOf keeps plain scalars plain and others not, for data depends on that.
func copyOf(n *spec.Node) *yaml.Node {
	out := text(n.Text.String())
	switch {
	case n.Shape == spec.List:
		out = flow(nil)
		for _, item := range n.Items {
			out.Content = append(out.Content, copyOf(item))
		}
	case n.Shape == spec.Mapping:
		out = mapping()
		for _, pair := range n.Pairs {
			if put(out, pair.Key.String(), copyOf(pair.Value)); pair.QuotedKey {
				out.Content[len(out.Content)-2].Style = yaml.SingleQuotedStyle
			}
		}
	case n.Expr:
		out.Tag = "!expr"
	case n.Style == spec.Quoted:
		out.Style = yaml.SingleQuotedStyle
	case n.Style != spec.Plain:
		out.Style = yaml.LiteralStyle
	}
	return out
}
