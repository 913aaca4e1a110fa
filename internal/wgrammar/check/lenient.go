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
		uses[m] = meta.Used(def.Alternatives...)
		if !def.Defined {
			faulty = append(faulty, hyper.Meta(m))
		}
	}
	components := graph.Components(uses)
	isolated := isolate(lang, graph.Membership(components))
	for _, m := range slices.Concat(components...) {
		def := lang.Metanotions[m]
		if !def.Defined || isolated.Info[m].Class != meta.Valueless {
			continue
		}
		faulty = append(faulty, m)
		if !lang.Partial {
			d.Errorf(def.Pos, diag.EmptyMetanotion, "%s has no value: each of its alternatives needs a value of %s first", def.Quoted(), valuelessIn(def, isolated))
		}
	}
	if len(faulty) == 0 {
		return lang
	}
	return meta.New(lang.Lenient(faulty))
}

// isolate returns the language in which each alternative keeps only the
// metanotions of its own strongly connected component. One that has no value even
// there is at fault itself: of "A :: a A. B :: A b", A is and B is not.
func isolate(lang *meta.Language, componentOf []int) *meta.Language {
	g := *lang.Grammar
	g.Metanotions = slices.Clone(g.Metanotions)
	for m, def := range lang.Metanotions {
		isOutside := func(it hyper.Item) bool { return !it.IsVar() || componentOf[it.Meta] != componentOf[m] }
		var alternatives []hyper.Notion
		for _, n := range def.Alternatives {
			alternatives = append(alternatives, slices.DeleteFunc(slices.Clone(n), isOutside))
		}
		g.Metanotions[m].Alternatives = alternatives
	}
	return meta.New(&g)
}

// valuelessIn names the metanotions of a metarule that have no value in a language.
func valuelessIn(def hyper.Metanotion, lang *meta.Language) string {
	var names []string
	for _, used := range meta.Used(def.Alternatives...) {
		name := lang.Metanotions[used].Name
		if lang.Info[used].Class == meta.Valueless && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "some metanotion"
	}
	return diag.Join(names, "or")
}
