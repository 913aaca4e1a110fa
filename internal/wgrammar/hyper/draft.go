package hyper

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// A level is one of the two sections of rules.
type level struct {
	key   string // in the spec
	colon string // what follows a left side in block text
}

var (
	metaLevel  = level{"metarules", "::"}
	hyperLevel = level{"hyperrules", ":"}
)

// A draft is a rule of either level, cut into its parts, which are not yet read.
type draft struct {
	label        string
	starred      bool
	left         span
	alternatives []span
}

func (r *reader) newDraft(left span, alternatives []span) draft {
	left, starred := left.withoutStar()
	return draft{starred: starred, left: left, alternatives: r.expandRanges(alternatives)}
}

// drafts cuts up a section, which is a mapping or block text.
func (r *reader) drafts(section *spec.Node, lv level) (drafts []draft) {
	switch {
	case section.IsEmpty():
	case section.Shape == spec.Mapping:
		for _, entry := range section.Pairs {
			drafts = append(drafts, r.entryDraft(entry))
		}
	default:
		for _, block := range r.scanAll(section, lv.key) {
			drafts = append(drafts, r.blockDrafts(block, lv)...)
		}
	}
	return drafts
}

// scanAll scans a scalar, or each scalar in a list.
func (r *reader) scanAll(n *spec.Node, what string) (spans []span) {
	items := []*spec.Node{n}
	if n.Shape == spec.List {
		items = n.Items
	}
	for _, item := range items {
		if text, ok := item.AsText(what, r.d); ok {
			spans = append(spans, r.scan(text))
		} else {
			r.g.Partial = true
		}
	}
	return spans
}

// entryDraft cuts up one entry of a mapping.
func (r *reader) entryDraft(entry spec.Pair) draft {
	var alternatives []span
	for _, right := range r.scanAll(entry.Value, "the right side of a rule") {
		if len(right.tokens) == 0 {
			right.fallback = entry.Key.Pos()
		}
		alternatives = append(alternatives, right.withoutLast(isFullStop).split(";")...)
	}
	// YAML reads "A :: b" as the key "A :".
	return r.newDraft(r.scan(entry.Key).withoutLast(isColon), alternatives)
}

// blockDrafts cuts block text into rules.
func (r *reader) blockDrafts(block span, lv level) (drafts []draft) {
	labelled := r.hasLabels(block, lv)
	for rest := block; len(rest.tokens) > 0; {
		var lb label
		if labelled {
			lb, rest = cutLabel(rest)
		}
		var rule span
		rule, rest = r.cutRule(rest, labelled)
		if d, ok := r.ruleDraft(rule, lv); ok {
			d.label = lb.text
			d.starred = d.starred || lb.starred
			drafts = append(drafts, d)
		}
	}
	return drafts
}

// cutAtFullStop returns the tokens before the first full stop and after it.
func cutAtFullStop(s span) (before, after span) {
	stop := slices.IndexFunc(s.tokens, isFullStop)
	if stop < 0 {
		return s, s.from(len(s.tokens))
	}
	return s.slice(0, stop), s.from(stop + 1)
}

// cutRule returns the first rule of some block text, and the rest. A rule ends at
// its full stop or, if that is missing, before the line that starts another.
func (r *reader) cutRule(s span, labelled bool) (rule, rest span) {
	colons := 0
	lineStart := 0 // the latest after the first colon
	for i, t := range s.tokens {
		if isFullStop(t) {
			return s.slice(0, i), s.from(i + 1)
		}
		if t.startsLine && colons > 0 {
			lineStart = i
		}
		if isColon(t) {
			colons++
		}
		// A second colon on the line of the first is left to be reported as a stray character.
		hasLeftSide := isColon(t) && colons == 2
		hasLabel := labelled && i == lineStart && startsLabelledRule(s.from(i))
		if lineStart > 0 && (hasLeftSide || hasLabel) {
			r.d.Errorf(s.place(s.tokens[lineStart-1]), diag.RuleSyntax, "a full stop is missing here: the next line starts another rule")
			return s.slice(0, lineStart), s.from(lineStart)
		}
	}
	return s, s.from(len(s.tokens))
}

// ruleDraft cuts up one rule of block text. It reports false if there is none.
func (r *reader) ruleDraft(rule span, lv level) (draft, bool) {
	at := slices.IndexFunc(rule.tokens, isColon)
	if at < 0 {
		// What stands in its place is likely to be another arrow.
		if other := slices.IndexFunc(rule.tokens, func(t token) bool { return t.kind == stray }); other > 0 {
			r.unreadable(rule.place(rule.tokens[other]), "this rule has no '%s' after its left side; write that in place of %q", lv.colon, rule.tokens[other].text)
		} else if len(rule.tokens) > 0 {
			r.unreadable(rule.pos(), "this rule has no '%s' after its left side", lv.colon)
		}
		return draft{}, false
	}
	if t := rule.tokens[at]; t.text != lv.colon && !slices.Contains(arrows, t.text) {
		r.d.Errorf(rule.place(t), diag.RuleSyntax, "a metarule is written with '::' and a hyper-rule with ':'; this one needs '%s'", lv.colon)
	}
	return r.newDraft(rule.slice(0, at), rule.from(at+1).split(";")), true
}
