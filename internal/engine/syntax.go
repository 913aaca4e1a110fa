package engine

// Syntax is a grammar that derives every program which a definition accepts,
// and possibly others: the productions of a grammar, or a W-grammar's skeleton.
type Syntax struct {
	Symbols     []Symbol
	Productions []SyntaxRule
	Start       int // an index into Symbols
	// Separator may stand between any two tokens; it is empty if nothing may.
	Separator string
}

// Symbol is a nonterminal, or a terminal if it has spellings or a pattern.
type Symbol struct {
	Name      string
	Spellings []string // fixed texts, any of which stands for it
	Pattern   string   // an RE2 pattern
}

// IsTerminal reports whether the symbol is written in programs.
func (s Symbol) IsTerminal() bool { return len(s.Spellings) > 0 || s.Pattern != "" }

// SyntaxRule is a production over indexes into Symbols. Left has several
// symbols only in a grammar of type 0 or 1.
type SyntaxRule struct {
	Left, Right []int
}
