package engine

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
)

// Syntax is a definition's own grammar, lexer and parser, for those who make
// programs. It derives every program that the definition accepts, and possibly
// others: it is the productions of a grammar, or the skeleton of a W-grammar.
type Syntax struct {
	// Grammar has no productions if the grammar is of type 0 or 1. They are then in Rewrites.
	Grammar  *cfg.Reduced
	Rewrites []Rewrite
	Lexer    Lexer
	// Parse returns a derivation of a text, or nil if it has none or the budget ends first.
	Parse func(text string, budget *limit.Budget) *Derivation
}

// Rewrite is a production with any number of symbols on the left.
type Rewrite struct{ Left, Right []cfg.Symbol }

// Derivation is a tree in flat form.
type Derivation struct {
	Words []lex.Word
	// Productions has those of the nodes in postorder: children from left to right, then their parent.
	Productions []int32
}

// Lexer goes between texts and tokens, in both directions. It is safe for concurrent use.
type Lexer interface {
	// Cut returns the tokens of any text, without cfg.End. What is no token is a lex.Stray.
	Cut(text string) []lex.Token
	// Spell writes words as a text that is read back as those words, if it finds one.
	Spell(words []lex.Word) (text string, ok bool)
	// Texts returns some of the texts of a terminal.
	Texts(terminal cfg.Symbol) lex.Texts
	// IsText reports whether a text can be a token of a terminal.
	IsText(text string, terminal cfg.Symbol) bool
	// Fillers returns some texts that are skipped between tokens, such as comments.
	Fillers() []string
}
