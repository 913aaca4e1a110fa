package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// ambiguousMatches notes each hypernotion, where it first stands, that one
// protonotion matches in two ways.
//
// Every way is tried, so most such matches are harmless: they are how a rule splits
// a list, or finds an item in one. A verdict can change where a boundary that was
// made elsewhere is lost, so that other values come out than were put in. A
// boundary is made either by a metarule or by the other side of a match.
func (c *Checker) ambiguousMatches(found matches, every bool) {
	handedOver := handedOverParts(found)
	runsTogether := map[hyper.Meta]bool{} // the answers of itemsRunTogether
	seen := map[string]bool{}             // the hypernotions that need no further note
	for _, place := range c.hypernotions() {
		n, original := place.Notion.Canonical()
		if seen[n.Key()] || slices.ContainsFunc(meta.Used(n), c.IsWild) {
			continue
		}
		// A part matters if the rule uses one of its values again, and a boundary in it was made elsewhere.
		isTied := func(it hyper.Item) bool { return it.IsVar() && occurrences(place.rule, original[it.Var]) > 1 }
		isRunOnList := func(m hyper.Meta) bool { return c.itemsRunTogether(m, runsTogether) }
		matters := func(part hyper.Notion) bool {
			switch {
			case every:
				return true
			case !slices.ContainsFunc(part, isTied):
				return false
			}
			return handedOver[shapeOf(part)] || slices.ContainsFunc(meta.Used(part), isRunOnList)
		}
		marks, ok := c.Ambiguous(n, matters)
		if ok {
			c.d.Notef(place.Pos, diag.AmbiguousMatch, "'%s' matches %s in more than one way", hyper.OrEmpty(c.Spell(marks)), place.Quoted())
		}
		seen[n.Key()] = ok || every // otherwise it may yet matter in another rule
	}
}

// occurrences counts a variable in a whole rule. One that occurs once can take any value without effect.
func occurrences(rule *hyper.Rule, v hyper.Var) int {
	count := rule.Left.Notion.Count(v)
	for _, a := range rule.Alternatives {
		count += hyper.Notion(a.Right()).Count(v)
	}
	return count
}

// shapeOf returns a key for the marks and metanotions of a notion, whatever its variables are.
func shapeOf(n hyper.Notion) string { return n.Untied(0).Key() }

// handedOverParts returns the shapes that stand on both sides of a piece of some
// match, as "TAG1 TAG2" does if a member joins two tags and a left side takes them apart.
func handedOverParts(found matches) map[string]bool {
	shapes := map[string]bool{}
	for _, m := range found.all {
		for _, piece := range m.Pieces {
			if shape := shapeOf(piece.Left); shape == shapeOf(piece.Right) {
				shapes[shape] = true
			}
		}
	}
	return shapes
}

// itemsRunTogether reports whether a metanotion is a list that does not show where
// its items end, as "TAGS :: TAG; TAGS TAG" does not. The map holds the answers so far.
func (c *Checker) itemsRunTogether(m hyper.Meta, answers map[hyper.Meta]bool) bool {
	answer, known := answers[m]
	if known {
		return answer
	}
	// In "DECS :: DEC; DECS DECS" the two ways differ only in how items are grouped.
	hasTwoKinds := func(part hyper.Notion) bool { return len(slices.Compact(meta.Used(part))) > 1 }
	for _, list := range c.Included(m) {
		for _, alternative := range c.Metanotions[list].Alternatives {
			if !answer && c.Info[list].Recursive {
				_, answer = c.Ambiguous(alternative.Untied(0), hasTwoKinds)
			}
		}
	}
	answers[m] = answer
	return answer
}
