// Package yacc turns a yacc or Bison grammar into a spec of kind grammar that
// has the same language and, unless its rules name the end of the input, the
// same LR automaton.
//
// The file has no lexer, so each token stands for its own name and, if it has
// one, for its alias. An action in the middle of a rule becomes an empty rule
// of its own, since it can cause conflicts. All other code is dropped.
package yacc

import "github.com/langspec/langspec/internal/diag"

// Import returns the text of the spec and a list of what it leaves out, or the mistakes in the grammar.
func Import(source *diag.Source) (spec string, dropped []string, problems diag.List) {
	g, problems := read(source)
	if g == nil {
		return "", nil, problems
	}
	return g.write(source.Name), g.dropped.list(), nil
}

// read returns a grammar that is ready to be written, or else nil and its mistakes.
func read(source *diag.Source) (*grammar, diag.List) {
	g, problems := parse(source)
	if problems.HasErrors() {
		return nil, problems.Sorted()
	}
	g.defineRuleless()
	g.removeEnd(&problems)
	if problems.HasErrors() {
		return nil, problems
	}
	g.settlePrecedence()
	g.spell()
	return g, nil
}
