package concrete

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// IsPublished reports whether the grammar comes from ABNF, EBNF or BNF under the key source.
func (s *Syntax) IsPublished() bool { return s.published != nil }

// Decide is Parse for a caller who needs no tree. Without tokens that is much faster, and ambiguity is not looked for.
func (s *Syntax) Decide(text diag.Text, o engine.RunOptions) Parsed {
	if !s.Grammar.Tokenless {
		return s.Parse(text, o)
	}
	parsed := s.recognizer().Decide(text, o.Work.Budget(parseSteps))
	if parsed.Verdict == spec.Reject && s.published.guessedStart && !o.Brief {
		first := &parsed.Diagnostics[0]
		first.Details = append(first.Details, diag.Detail{Text: s.startRemark(o.Work.HasFlags())})
	}
	return parsed
}

// parseCharacters is Parse for a grammar without tokens.
func (s *Syntax) parseCharacters(text diag.Text, o engine.RunOptions) Parsed {
	// The recogniser words syntax errors, and finds them in far less time and memory.
	if !o.Quiet {
		if decided := s.Decide(text, o); decided.Verdict != spec.Accept {
			return decided
		}
	}
	return s.parser().Parse(text, s.characters(text), o.Work.Budget(parseSteps), true)
}

// characters returns a token for each code point of a text.
func (s *Syntax) characters(text diag.Text) lex.Reading {
	end := lex.Token{Terminal: cfg.End, From: int32(text.Len()), To: int32(text.Len())}
	return lex.Reading{Tokens: append(s.published.alphabet.Cut(text.String()), end)}
}

// asWritten turns a tree of the grammar that is parsed by, which has copies of rules
// for each A - B, into the tree of the grammar that is written. It changes the tree in place.
func (s *Syntax) asWritten(tree *parser.Tree) *parser.Tree {
	if tree == nil || s.exact == nil {
		return tree
	}
	tree.Grammar = s.Grammar
	for i := range tree.Nodes {
		tree.Nodes[i].Production = s.exact.Original[tree.Nodes[i].Production]
	}
	return tree
}

// TreesAlike is [parser.Parser.TreesAlike], on a budget of its own. Sights has one for each production of the Grammar.
func (s *Syntax) TreesAlike(one *parser.Tree, sights []parser.Sight, o engine.RunOptions) (bool, *limit.Error) {
	sight := func(production int32) parser.Sight {
		if s.exact != nil {
			production = s.exact.Original[production]
		}
		return sights[production]
	}
	return s.parser().TreesAlike(one, sight, o.Work.Budget(parseSteps))
}
