package engine

import (
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Outliner is a Definition that has rules of syntax, and can say how they are written.
type Outliner interface {
	Outline(limit.Work) Outline
}

// Outline is the rules of syntax of a definition, in the order written, for its reference page.
type Outline struct {
	Rules []WrittenRule
	// Keys, if not nil, stands for the keys of the spec. It also has those that other files bring.
	Keys *spec.Node
	// Definitions has the places that define each name in the rules. A member of a hyper-rule may have several.
	Definitions map[*ebnf.Expr][]diag.Pos
}

// RuleSort is the title under which rules of one sort are shown.
type RuleSort string

// The sorts of rule.
const (
	Productions  RuleSort = "Productions"
	LexicalRules RuleSort = "Rules for tokens" // of a grammar from source
	CoreRules    RuleSort = "Core rules of ABNF"
	Metarules    RuleSort = "Metarules"
	HyperRules   RuleSort = "Hyper-rules"
)

// WrittenRule is a production, a metarule, or an alternative of a hyper-rule.
type WrittenRule struct {
	Sort RuleSort
	Pos  diag.Pos // that of its [Rule], if it is one
	// Text is the rule on one line. It has the names and literals of Left and Right, in their order.
	Text string
	// Left is a Symbol, whose Text is the whole left side. The Items of any Symbol
	// are the names within its text, such as the metanotions of a hypernotion.
	Left *ebnf.Expr
	// Right is nil for rules that all productions of a symbol share.
	Right  *ebnf.Expr
	Bodies []*spec.Node // the attribute rules, from each file that gives some
}

// Translator returns the spec that reads a machine's programs, or nil.
func (s *Spec) Translator() *Spec { return s.translator }
