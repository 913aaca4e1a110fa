// Package yacc turns a yacc or Bison grammar into a spec of kind grammar that
// has the same LR automaton.
//
// The file has no lexer, so each token stands for its own name and, if it has
// one, for its alias. An action in the middle of a rule becomes an empty rule
// of its own, since it can cause conflicts. All other code is dropped.
package yacc

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/diag"
)

// Import returns the text of the spec and a list of what it leaves out, or the mistakes in the grammar.
func Import(source *diag.Source) (spec string, dropped []string, problems diag.List) {
	g := parse(source, &problems)
	if problems.HasErrors() {
		return "", nil, problems.Sorted()
	}
	g.settlePrecedence()
	g.spell()
	var b strings.Builder
	if dropped = g.dropped.list(); len(dropped) > 0 {
		fmt.Fprintf(&b, "# Dropped: %s.\n", strings.Join(dropped, ", "))
	}
	fmt.Fprintf(&b, "langspec: grammar\ndescription: %s\n", yamlString("Imported from "+filepath.Base(source.Name)+"."))
	fmt.Fprintf(&b, "start: %s\n", g.start.written)
	g.writeTokens(&b)
	g.writePrecedence(&b)
	if !g.glr {
		b.WriteString("prefer: shift\n")
	}
	g.writeProductions(&b)
	return b.String(), dropped, nil
}

// A tally counts things in the order in which they first come.
type tally struct {
	names  []string
	counts map[string]int
}

func (t *tally) add(name string) {
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	if t.counts[name]++; t.counts[name] == 1 {
		t.names = append(t.names, name)
	}
}

func (t *tally) list() []string {
	list := slices.Clone(t.names)
	for i, name := range list {
		if t.counts[name] > 1 {
			list[i] = fmt.Sprintf("%s (%d)", name, t.counts[name])
		}
	}
	return list
}

// settlePrecedence leaves a rule its %prec only if that has a level. A rule that
// must not take the level of its last token gets %prec of a token without one.
func (g *grammar) settlePrecedence() {
	none := &symbol{key: key{code, "NO_PRECEDENCE"}, isToken: true}
	for i := range g.rules {
		r := &g.rules[i]
		if r.prec == nil && !g.noDefaultPrec || r.prec != nil && r.prec.ranked {
			continue
		}
		r.prec = nil
		for _, s := range slices.Backward(r.right) {
			if s.isToken {
				if s.ranked {
					r.prec, none.used = none, true
				}
				break
			}
		}
	}
	if none.used {
		g.symbols = append(g.symbols, none)
	}
}

// spell decides how each symbol is written. In a spec, two terminals cannot
// have one spelling, nor two symbols one name; the later gets a new one.
func (g *grammar) spell() {
	names, spellings := map[string]bool{}, map[string]bool{"": true}
	claim := func(taken map[string]bool, text string) bool {
		free := !taken[text]
		taken[text] = true
		return free
	}
	for _, kind := range []kind{character, identifier, quoted, code} {
		for _, s := range g.symbols {
			if s.kind != kind || s.same != nil {
				continue
			}
			isLiteral := kind == character || kind == quoted
			if isLiteral && isPrintable(s.text) && claim(spellings, s.text) {
				s.written = concrete.Quote(s.text)
				continue
			}
			s.written = s.text
			if isLiteral || !concrete.IsName(s.text) {
				s.written = strings.TrimRight("symbol_"+strings.Trim(notInName().ReplaceAllString(s.text, "_"), "_"), "_")
			}
			for stem, n := s.written, 2; names[s.written] || s.isToken && spellings[s.written]; n++ {
				s.written = fmt.Sprintf("%s_%d", stem, n)
			}
			if names[s.written] = true; s.isToken {
				spellings[s.written], s.pattern = true, regexp.QuoteMeta(s.written)
			}
			if isLiteral {
				s.alias = s.text
			}
		}
	}
	for _, s := range g.symbols {
		if s.pattern != "" && claim(spellings, s.alias) {
			s.pattern = regexp.QuoteMeta(s.alias) + "|" + s.pattern
		}
	}
}

var notInName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^\pL\d_]+`) })

// isPrintable reports whether a text can stand in a YAML block, given the escapes of literals.
func isPrintable(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) && !strings.ContainsRune("\n\t\r\f\v\a\b\x00", c) })
}

func yamlString(text string) string {
	if strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) }) {
		return strconv.Quote(text)
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

func (g *grammar) writeTokens(b *strings.Builder) {
	var plain []string
	var aliased strings.Builder
	for _, s := range g.symbols {
		switch {
		case s.pattern == "" || !s.used && (s.ranked || s.isEnd):
		case s.pattern == regexp.QuoteMeta(s.written):
			plain = append(plain, s.written)
		default:
			fmt.Fprintf(&aliased, "  %s: %s\n", s.written, yamlString(s.pattern))
		}
	}
	switch {
	case aliased.Len() > 0:
		b.WriteString("tokens:\n" + aliased.String())
		for _, name := range plain {
			fmt.Fprintf(b, "  %s: %s\n", name, regexp.QuoteMeta(name))
		}
	case len(plain) > 0:
		writeList(b, "tokens: ", plain)
	}
}

// writeList writes a list in brackets, over several lines if it is long.
func writeList(b *strings.Builder, lead string, items []string) {
	const width = 110
	line := lead + "["
	for i, item := range items {
		switch {
		case i == 0:
		case len(line)+len(item) > width:
			b.WriteString(line + ",\n")
			line = strings.Repeat(" ", len(lead)+1)
		default:
			line += ", "
		}
		line += item
	}
	b.WriteString(line + "]\n")
}

func (g *grammar) writePrecedence(b *strings.Builder) {
	if len(g.levels) > 0 {
		b.WriteString("precedence:\n")
	}
	for _, l := range g.levels {
		entries := make([]string, len(l.symbols))
		for i, s := range l.symbols {
			if entries[i] = s.written; s.pattern == "" {
				entries[i] = yamlString(s.text)
			}
		}
		writeList(b, "  - "+l.associativity+": ", entries)
	}
}

func (g *grammar) writeProductions(b *strings.Builder) {
	b.WriteString("productions: |\n")
	for i, r := range g.rules {
		if i > 0 && g.rules[i-1].left == r.left {
			b.WriteString("    |")
		} else {
			b.WriteString("  " + r.left.written + " ->")
		}
		for _, s := range r.right {
			b.WriteString(" " + s.written)
		}
		if len(r.right) == 0 {
			b.WriteString(" ε")
		}
		if r.prec != nil {
			b.WriteString(" %prec " + r.prec.written)
		}
		b.WriteString("\n")
	}
}
