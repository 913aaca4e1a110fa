// Package check finds the mistakes of a W-grammar.
//
// It works on the lenient grammar, in which a faulty metanotion stands for
// anything, so that a mistake is reported where it is made and not again
// wherever it is felt.
package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Lenient reports the metanotions that have no value through a fault of their
// own. It returns the language in which they, and the undefined ones, stand for
// anything: lang itself, if there are none.
func Lenient(lang *meta.Language, d *diag.List) *meta.Language {
	var faulty []hyper.Meta
	uses := make([][]hyper.Meta, len(lang.Info))
	for m, def := range lang.Metanotions {
		if uses[m] = meta.Used(def.Alternatives...); !def.Defined {
			faulty = append(faulty, hyper.Meta(m))
		}
	}
	// A metanotion is at fault if it would have no value even if all outside its own recursion had.
	components := graph.Components(uses)
	of := graph.Membership(components)
	own := *lang.Grammar
	own.Metanotions = slices.Clone(own.Metanotions)
	for m, def := range lang.Metanotions {
		own.Metanotions[m].Alternatives = nil
		for _, n := range def.Alternatives {
			inside := slices.DeleteFunc(slices.Clone(n), func(it hyper.Item) bool { return !it.IsVar() || of[it.Meta] != of[m] })
			own.Metanotions[m].Alternatives = append(own.Metanotions[m].Alternatives, inside)
		}
	}
	info := meta.New(&own).Info
	for _, component := range components {
		for _, m := range component {
			if def := lang.Metanotions[m]; def.Defined && info[m].Class == meta.Valueless {
				if faulty = append(faulty, m); !lang.Partial {
					d.Errorf(def.Pos, diag.EmptyMetanotion, "%s has no value: each of its alternatives needs a value of %s first", def.Name, needed(lang, info, m))
				}
			}
		}
	}
	if len(faulty) == 0 {
		return lang
	}
	return meta.New(lang.Lenient(faulty))
}

func needed(lang *meta.Language, info []meta.Info, m hyper.Meta) string {
	var names []string
	for _, used := range meta.Used(lang.Metanotions[m].Alternatives...) {
		if name := lang.Metanotions[used].Name; info[used].Class == meta.Valueless && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "some metanotion"
	}
	return diag.Join(names, "or")
}

// unusedMetanotions warns of those that no rule or symbol needs, even indirectly.
func (c *Checker) unusedMetanotions() {
	var queue []hyper.Meta
	for m, def := range c.Metanotions {
		if def.Starred {
			queue = append(queue, hyper.Meta(m))
		}
	}
	for _, w := range c.hypernotions() {
		queue = append(queue, meta.Used(w.Notion)...)
	}
	for _, s := range c.Symbols {
		queue = append(queue, meta.Used(s.Key.Notion)...)
	}
	used := make([]bool, len(c.Info))
	for ; len(queue) > 0; queue = queue[1:] {
		if m := queue[0]; !used[m] {
			used[m], queue = true, append(queue, meta.Used(c.Metanotions[m].Alternatives...)...)
		}
	}
	for m, def := range c.Metanotions {
		if !def.Defined {
			return // it may be a slip for one that seems unused
		}
		if c.IsWild(hyper.Meta(m)) {
			used[m] = true
		}
	}
	for m, def := range c.Metanotions {
		if !used[m] {
			c.d.Warnf(def.Pos, diag.UnusedMetanotion, "no hyper-rule or symbol needs the metanotion %s", def.Name)
		}
	}
}

// misnumbered warns of a metanotion that a left side alone has, once, while a
// namesake with another number stands only on the right.
func (c *Checker) misnumbered(rule *hyper.Rule) {
	var right hyper.Notion
	for _, a := range rule.Alternatives {
		right = append(right, slices.Concat(a.Notions()[1:]...)...)
	}
	left := rule.Left.Notion
	for _, v := range hyper.Variables(left) {
		if left.Count(v.Var) > 1 || right.Count(v.Var) > 0 || c.IsWild(v.Meta) {
			continue
		}
		if i := slices.IndexFunc(right, func(it hyper.Item) bool { return it.IsVar() && it.Meta == v.Meta && left.Count(it.Var) == 0 }); i >= 0 {
			name, other := rule.Vars[v.Var].Name, rule.Vars[right[i].Var].Name
			c.d.Warnf(rule.Left.Place(v.Var), diag.MisnumberedVariable,
				"%s stands only on the left of this rule and %s only on the right, so nothing ties them", name, other).Suggestion = other
		}
	}
}
