package hyper

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// draftsOfAllFiles cuts up a section of the spec, and of each file that it includes.
func (r *reader) draftsOfAllFiles(file *spec.File, lv level) []draft {
	var drafts []draft
	for _, section := range file.Sections(lv.key) {
		drafts = append(drafts, r.drafts(section, lv)...)
	}
	return drafts
}

// describeMetarule lets a file's metarule replace an included one for the same metanotion.
func describeMetarule(rule draft) spec.Definition {
	var alternatives []string
	for _, alternative := range rule.alternatives {
		alternatives = append(alternatives, alternative.joined(" "))
	}
	return spec.Definition{Name: "the metanotion " + rule.left.joined(" "), Pos: rule.left.pos(), Text: strings.Join(alternatives, ";")}
}

// defaultStart returns the rule whose left side is the start, where no file names one.
func defaultStart(file *spec.File, rules []draft) draft {
	position := func(rule draft) diag.Pos { return rule.left.pos() }
	return spec.StartRule(file, rules, position, func(rule, offered draft) bool {
		// A left side with a metanotion is taken to serve other rules, whatever they write for it.
		if slices.ContainsFunc(offered.left.tokens, func(t token) bool { return t.kind == name }) {
			return true
		}
		notions := []span{rule.left}
		for _, alternative := range rule.alternatives {
			notions = append(notions, alternative.split(",")...)
		}
		return slices.ContainsFunc(notions, func(n span) bool { return n.joined("") == offered.left.joined("") })
	})
}

// joined returns the tokens as one text.
func (s span) joined(separator string) string {
	var texts []string
	for _, t := range s.tokens {
		texts = append(texts, t.text)
	}
	return strings.Join(texts, separator)
}
