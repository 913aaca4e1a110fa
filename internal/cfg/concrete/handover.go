package concrete

import (
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// Generator hands the grammar, lexer and parser over to those who make programs.
func (s *Syntax) Generator() *engine.Syntax {
	syntax := &engine.Syntax{Grammar: s.Reduced(), Parse: s.derive}
	if s.Grammar.Tokenless {
		syntax.Lexer = s.recognizer()
	} else {
		syntax.Lexer = s.Lexer()
	}
	for _, w := range s.rewrites {
		syntax.Rewrites = append(syntax.Rewrites, engine.Rewrite{Left: w.Left, Right: w.Right})
	}
	return syntax
}

// derive returns the tree that a run would have, or nil.
func (s *Syntax) derive(program string, budget *limit.Budget) *engine.Derivation {
	if !s.IsContextFree() {
		return nil
	}
	tree := s.Parse(diag.NewText("", program), engine.RunOptions{Work: limit.Work{Steps: max(budget.Left(), 1)}, Brief: true, Quiet: true}).Tree
	if tree == nil {
		return nil
	}
	d := &engine.Derivation{Words: make([]lex.Word, len(tree.Tokens)-1), Productions: make([]int32, len(tree.Nodes))}
	for i := range d.Words {
		d.Words[i] = lex.Word{Terminal: tree.Tokens[i].Terminal, Text: tree.TokenText(int32(i))}
	}
	for i, node := range tree.Nodes {
		d.Productions[i] = node.Production
	}
	return d
}
