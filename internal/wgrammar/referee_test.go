package wgrammar_test

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/engine"
)

// A referee checks that a tree is a derivation, by the definition of W-grammars and by brute force.
type referee struct {
	alternatives [][][]string // each is its left side, then its members, as words
	isValue      func(variable, marks string) bool
	symbolOf     func(text string) string // its marks
}

func isVariable(word string) bool { return unicode.IsUpper(rune(word[0])) }

// isInstance reports whether some values turn words into marks. Commas part the notions.
func (r referee) isInstance(words []string, marks string, env map[string]string) bool {
	if len(words) == 0 {
		return marks == ""
	}
	word := words[0]
	if value, ok := env[word]; ok {
		word = value
	} else if isVariable(word) {
		notion, _, _ := strings.Cut(marks, ",")
		for n := range len(notion) + 1 {
			env[word] = marks[:n]
			if r.isValue(word, marks[:n]) && r.isInstance(words, marks, env) {
				return true
			}
		}
		delete(env, word)
		return false
	}
	return strings.HasPrefix(marks, word) && r.isInstance(words[1:], marks[len(word):], env)
}

// yield checks that a tree is a derivation, and returns its text. A node with a shortened value is taken on trust.
func (r referee) yield(tree *engine.Tree) (text string, ok bool) {
	marks := func(t *engine.Tree) string {
		label, _, _ := strings.Cut(t.Label, `"`)
		return strings.ReplaceAll(label, " ", "")
	}
	if _, leaf, ok := strings.Cut(tree.Label, `"`); ok {
		text = strings.TrimSuffix(leaf, `"`)
		return text, marks(tree) == r.symbolOf(text)
	}
	// A member that is empty has no node, so each is tried with and without one.
	var fits func(a [][]string, words []string, children []*engine.Tree, all string) bool
	fits = func(a [][]string, words []string, children []*engine.Tree, all string) bool {
		if len(a) == 0 {
			return len(children) == 0 && (strings.Contains(all, "…") || r.isInstance(words, all, map[string]string{}))
		}
		words = slices.Concat(words, []string{","}, a[0])
		return fits(a[1:], words, children, all+",") || len(children) > 0 && fits(a[1:], words, children[1:], all+","+marks(children[0]))
	}
	ok = slices.ContainsFunc(r.alternatives, func(a [][]string) bool { return fits(a[1:], a[0], tree.Children, marks(tree)) })
	for _, child := range tree.Children {
		part, valid := r.yield(child)
		text += part
		ok = ok && valid
	}
	return text, ok
}

// readRules cuts rules in block text into alternatives, each of which is its left side and then its members.
func readRules(text string) (alternatives [][][]string) {
	text = strings.NewReplacer("EMPTY", "", "::", ":").Replace(text)
	for rule := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(text), "."), ".") {
		left, right, _ := strings.Cut(rule, ":")
		for alternative := range strings.SplitSeq(right, ";") {
			a := [][]string{strings.Fields(left)}
			for member := range strings.SplitSeq(alternative, ",") {
				a = append(a, strings.Fields(member))
			}
			alternatives = append(alternatives, a)
		}
	}
	return alternatives
}

// valuesOf returns a test for the values of the metanotions of some metarules, none of which derives itself alone.
func valuesOf(metarules string) func(variable, marks string) bool {
	alternatives := readRules(metarules)
	known := map[[2]string]bool{}
	var derives func(words []string, marks string) bool
	isValue := func(variable, marks string) bool {
		name := strings.TrimRight(variable, "0123456789")
		key := [2]string{name, marks}
		if _, asked := known[key]; !asked {
			known[key] = false // for left recursion
			known[key] = slices.ContainsFunc(alternatives, func(a [][]string) bool { return a[0][0] == name && derives(a[1], marks) })
		}
		return known[key]
	}
	derives = func(words []string, marks string) bool {
		if len(words) == 0 {
			return marks == ""
		}
		for n := range len(marks) + 1 {
			fits := words[0] == marks[:n] || isVariable(words[0]) && isValue(words[0], marks[:n])
			if fits && derives(words[1:], marks[n:]) {
				return true
			}
		}
		return false
	}
	return isValue
}
