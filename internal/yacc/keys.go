package yacc

import (
	"regexp"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Keys returns the keys of the spec that [Import] writes, placed in the yacc
// file. After a mistake, which goes to d, it returns nil.
func Keys(source *diag.Source, d *diag.List) *spec.Node {
	g, problems := read(source)
	if g == nil {
		*d = append(*d, problems...)
		return nil
	}
	top := source.Span(0, 0)
	root := &spec.Node{Shape: spec.Mapping, Pos: top}
	add := func(key string, value *spec.Node) {
		root.Pairs = append(root.Pairs, spec.Pair{Key: diag.TextAt(key, top), Value: value})
	}
	add("start", spec.ScalarAt(g.start.written, g.start.pos))
	add("tokens", g.tokensNode(top))
	add("productions", g.productionsNode(top))
	if len(g.levels) > 0 {
		add("precedence", g.precedenceNode(top))
	}
	if !g.glr {
		add("prefer", spec.ScalarAt("shift", top))
	}
	if g.canonical {
		add("tables", spec.ScalarAt("lr1", top))
	}
	return root
}

func (g *grammar) tokensNode(top diag.Pos) *spec.Node {
	tokens := &spec.Node{Shape: spec.Mapping, Pos: top}
	for _, s := range g.symbols {
		if !s.isTyped() {
			continue
		}
		pattern := &spec.Node{Pos: s.pos} // it stands for its name
		if s.pattern != regexp.QuoteMeta(s.written) {
			pattern = spec.ScalarAt(s.pattern, s.pos)
		}
		tokens.Pairs = append(tokens.Pairs, spec.Pair{Key: diag.TextAt(s.written, s.pos), Value: pattern})
	}
	return tokens
}

func (g *grammar) precedenceNode(top diag.Pos) *spec.Node {
	levels := &spec.Node{Shape: spec.List, Pos: top}
	for _, l := range g.levels {
		entries := &spec.Node{Shape: spec.List, Pos: top}
		for _, s := range l.symbols {
			entry := s.written
			if s.pattern == "" {
				entry = s.text
			}
			entries.Items = append(entries.Items, spec.ScalarAt(entry, s.pos))
		}
		level := spec.Pair{Key: diag.TextAt(l.associativity, top), Value: entries}
		levels.Items = append(levels.Items, &spec.Node{Shape: spec.Mapping, Pos: top, Pairs: []spec.Pair{level}})
	}
	return levels
}

// productionsNode returns a list with a text for each rule, which stands where the rule does.
func (g *grammar) productionsNode(top diag.Pos) *spec.Node {
	productions := &spec.Node{Shape: spec.List, Pos: top}
	for _, r := range g.rules {
		pos := r.pos
		if pos == (diag.Pos{}) { // the import has made it up
			pos = r.left.pos
		}
		productions.Items = append(productions.Items, spec.ScalarAt(r.left.written+" ->"+r.rightSide(), pos))
	}
	return productions
}
