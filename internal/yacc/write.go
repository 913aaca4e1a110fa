package yacc

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// write returns the text of the spec, once the symbols are spelled.
func (g *grammar) write(path string) string {
	var b strings.Builder
	if dropped := g.dropped.list(); len(dropped) > 0 {
		fmt.Fprintf(&b, "# Dropped: %s.\n", strings.Join(dropped, ", "))
	}
	if g.endSplit {
		b.WriteString("# A nonterminal named X_at_end is an X that runs into the end of the input.\n" +
			"# If its rules are in a conflict, that may be settled differently than in Bison.\n")
	}
	fmt.Fprintf(&b, "langspec: grammar\ndescription: %s\n", yamlString("Imported from "+filepath.Base(path)+"."))
	fmt.Fprintf(&b, "start: %s\n", g.start.written)
	g.writeTokens(&b)
	g.writePrecedence(&b)
	if !g.glr {
		b.WriteString("prefer: shift\n")
	}
	if g.canonical {
		b.WriteString("tables: lr1\n")
	}
	g.writeProductions(&b)
	return b.String()
}

func yamlString(text string) string {
	if strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) }) {
		return strconv.Quote(text)
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// writeTokens writes a list of names if each token stands for its name alone,
// and else a mapping from names to patterns.
func (g *grammar) writeTokens(b *strings.Builder) {
	var plain []string
	var aliased strings.Builder
	for _, s := range g.symbols {
		switch {
		case !s.isTyped():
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
			entries[i] = s.written
			if s.pattern == "" { // a literal, for which the quotes of YAML are enough
				entries[i] = yamlString(s.text)
			}
		}
		writeList(b, "  - "+l.associativity+": ", entries)
	}
}

// writeProductions keeps the order of the rules, since the earlier of two reductions wins a conflict.
func (g *grammar) writeProductions(b *strings.Builder) {
	b.WriteString("productions: |\n")
	for i, r := range g.rules {
		if i > 0 && g.rules[i-1].left == r.left {
			b.WriteString("    |")
		} else {
			b.WriteString("  " + r.left.written + " ->")
		}
		b.WriteString(r.rightSide() + "\n")
	}
}

// rightSide writes what follows the arrow, with a space before each word.
func (r rule) rightSide() string {
	var b strings.Builder
	for _, s := range r.right {
		b.WriteString(" " + s.written)
	}
	if len(r.right) == 0 {
		b.WriteString(" ε")
	}
	if r.prec != nil {
		b.WriteString(" %prec " + r.prec.written)
	}
	return b.String()
}
