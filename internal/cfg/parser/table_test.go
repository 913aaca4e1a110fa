package parser

import (
	"fmt"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
)

// With A -> B B, B -> C C and so on, the empty text has a tree of two million nodes.
func TestEmptyReductionsStopAtTheLimit(t *testing.T) {
	const levels, steps = 20, 1000
	text := ""
	for i := range levels {
		text += fmt.Sprintf("%c=%c%[2]c ", 'A'+i, 'A'+i+1)
	}
	p := New(cfg.Reduce(cfgtest.Grammar(text + fmt.Sprintf("%c=", 'A'+levels))))
	tree := &Tree{Grammar: p.Grammar.Grammar, Tokens: []lex.Token{{Terminal: cfg.End}}}
	reached := limit.Catch(func() { p.table().run(tree, limit.Work{}.Budget(steps)) })
	if reached == nil || len(tree.Nodes) > steps+longStreak {
		t.Errorf("%d nodes were built in %d steps, and the limit is %v", len(tree.Nodes), steps, reached)
	}
}
