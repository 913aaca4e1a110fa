package lexkeys

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
)

// longestPattern bounds a pattern with its fragments written out, in bytes. Each level of fragments can double it.
const longestPattern = 1 << 18

// A fragment is a named part of patterns.
type fragment struct {
	node     *spec.Node
	progress progress
	pattern  string // with the fragments in it written out
}

type progress uint8

const (
	unread progress = iota
	beingRead
	read
	faulty
)

// namePattern matches the name of a fragment. It starts with a letter, so that a{2} remains a repetition.
const namePattern = `[\pL_][\pL\pN_-]*`

// The two expressions are compiled when they are first used, since most specs have no fragments.
var fragmentName = lazy.Regexp(`^` + namePattern + `$`)

// braceUser matches the use of a fragment, whose name is the group, and each piece
// of RE2's notation in which braces mean something else.
var braceUser = lazy.Regexp(`(?s)` + strings.Join([]string{
	`\{(` + namePattern + `)\}`,
	`\\Q.*?(?:\\E|$)`, // quoted text
	`\\[pPx]\{.*?\}`,  // \p{Greek}, \x{e9}
	`\\.`,             // any other escape
	`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]`, // a class of characters
}, "|"))

// readFragments reads and checks all fragments, used or not.
func (r *Reader) readFragments() {
	node := r.root.Get("fragments")
	if node == nil {
		return
	}
	r.fragments = map[string]*fragment{}
	pairs := node.AsMapping("fragments", r.d)
	for _, pair := range pairs {
		if !fragmentName().MatchString(pair.Key.String()) {
			r.d.Errorf(pair.Key.Pos(), diag.BadValue, "the name of a fragment starts with a letter, and has only letters, digits, _ and -")
		}
		r.fragments[pair.Key.String()] = &fragment{node: pair.Value}
	}
	for _, pair := range pairs {
		r.fragment(pair.Key.String(), pair.Key.Pos())
	}
}

// Fragment returns the pattern of an entry under fragments, unless it has a mistake.
func (r *Reader) Fragment(name diag.Text) (pattern string, ok bool) {
	return r.fragment(name.String(), name.Pos())
}

// fragment returns the pattern of a fragment that is used at a position, and reads it at its first use.
func (r *Reader) fragment(name string, use diag.Pos) (pattern string, ok bool) {
	f := r.fragments[name]
	switch {
	case f == nil && r.isToken(name):
		r.d.Errorf(use, diag.UndefinedName, "%s is a token, and only a fragment can be part of a pattern; put its pattern under fragments, and use it in both", name)
		return "", false
	case f == nil:
		r.d.Errorf(use, diag.UndefinedName, `%s is not under fragments; a brace that stands for itself is written \{`, name).
			Suggestion = diag.Nearest(name, slices.Sorted(maps.Keys(r.fragments)))
		return "", false
	case f.progress == beingRead:
		r.d.Errorf(use, diag.BadPattern, "the fragment %s is part of itself, but a pattern cannot be recursive; for text that nests, use {from: ..., to: ..., nested: true}", name)
	case f.progress == unread:
		f.progress = beingRead
		f.pattern, _, ok = r.pattern(f.node, "the fragment "+name)
		if ok && f.pattern == "" {
			r.d.Errorf(f.node.Pos, diag.BadPattern, "the fragment %s is empty", name)
		}
		f.progress = faulty
		if ok {
			f.progress = read
		}
	}
	return f.pattern, f.progress == read
}

// pattern reads and checks a pattern, and writes out its fragments. Block text loses its last line break.
func (r *Reader) pattern(node *spec.Node, what string) (pattern string, matchesEmpty, ok bool) {
	text, ok := node.AsText(what, r.d)
	if !ok {
		return "", false, false
	}
	if node.Style == spec.Literal || node.Style == spec.Folded {
		text = text.Slice(0, len(strings.TrimRight(text.String(), "\n")))
	}
	pattern, ok = r.expand(text, what)
	if !ok {
		return "", false, false
	}
	matchesEmpty, err := lex.CheckPattern(pattern)
	if err != nil {
		r.d.Errorf(text.Pos(), diag.BadPattern, "%s cannot be read as RE2: %v", what, err)
		return "", false, false
	}
	return pattern, matchesEmpty, true
}

// expand puts each fragment in the place of its name, as a group. In a spec
// without the key fragments, {name} keeps its meaning in RE2, which is that text.
func (r *Reader) expand(text diag.Text, what string) (pattern string, ok bool) {
	source := text.String()
	if r.fragments == nil {
		r.warnOfTokenNames(text)
		return source, true
	}
	var b strings.Builder
	copied := 0 // of the source
	ok = true
	for _, at := range braceUser().FindAllStringSubmatchIndex(source, -1) {
		if at[2] < 0 {
			continue
		}
		part, isRead := r.fragment(source[at[2]:at[3]], text.At(at[2], at[3]))
		ok = ok && isRead
		b.WriteString(source[copied:at[0]] + "(?:" + part + ")")
		copied = at[1]
		if b.Len() > longestPattern {
			r.d.Errorf(text.Pos(), diag.BadPattern, "with its fragments written out, %s is over the limit on the length of a pattern (%d bytes)", what, longestPattern)
			return "", false
		}
	}
	return b.String() + source[copied:], ok
}

func (r *Reader) isToken(name string) bool { return r.root.Get("tokens").Get(name) != nil }

// warnOfTokenNames warns where a spec without fragments has the name of a token in braces, as lex would use it.
func (r *Reader) warnOfTokenNames(pattern diag.Text) {
	source := pattern.String()
	mayHaveName := slices.ContainsFunc(strings.Split(source, "{")[1:], func(after string) bool {
		name, _, _ := strings.Cut(after, "}")
		return r.isToken(name)
	})
	if !mayHaveName {
		return
	}
	for _, at := range braceUser().FindAllStringSubmatchIndex(source, -1) {
		if at[2] >= 0 && r.isToken(source[at[2]:at[3]]) {
			r.d.Warnf(pattern.At(at[0], at[1]), diag.SuspectNotation, `%s matches just that text, braces included; to use a pattern by its name, put it under fragments, or else write \{`, source[at[0]:at[1]])
		}
	}
}
