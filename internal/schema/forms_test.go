package schema

import (
	"fmt"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

// everyKey has specs of each kind that use most of its keys.
var everyKey = []string{`
langspec: grammar
version: 1
description: d
require: [lalr1]
expect: {unused-token: 1}
same-language: []
record: [tree]
limits: {steps: 1000}
line-ends: any
golden: g
start: S
tokens: {x: x+, y: y}
skip: ' '
precedence: [{left: ['+']}]
prefer: shift
tables: lr1
productions: ["S -> x | S '+' S"]
examples:
  a: x
  b: {input: z, expect: reject, limits: {steps: 10}, because: [{code: syntax-error, line: 1, column: 1, message: z}]}
  c: {input: x, marks: {reject: z}}
`, `
langspec: grammar
fragments: {d: '[0-9]'}
tokens: {n: {pattern: '{d}+', called: a number}, s: {from: '<', to: '>', nested: true}}
skip: [' ', {from: '(*', to: '*)'}]
any-case: true
lexer: contextual
layout: indent
productions: S -> n s NEWLINE INDENT 'end' NEWLINE DEDENT
`, `
langspec: attribute-grammar
tokens: [x]
attributes: {S: {inh: [i], syn: [v]}, T: [w]}
domains: {v: [1, 2]}
copy: [i]
given: {i: 1}
functions: {f(x): x}
result: S.v
productions:
  S -> T: [S.v = S.i + T.w]
  T -> x: T.w = 1
examples:
  a: {input: x, given: {i: 0}, result: 1}
  b: {input: x, results: [2]}
`, `
langspec: attribute-grammar
thread: {before: after}
collect: {n: sum}
productions:
  S -> T*: [T.before = 1, S.v = S.n + S.after]
  T -> 'x': T.n = T.before
`, `
langspec: vdl
predicates: {is-p: {s-x: is-int}, is-q: is-int}
program: is-p
state: {s-c: is-any, s-n: is-int}
given: {g: 1}
functions: {f(x): x}
initial: {s-c: go, s-n: 0}
instructions: {go: 's-n: 1', stop: 'null'}
result: s-n(xi)
examples:
  a: {object: {s-x: 1}, given: {g: 2}, results: [1], schedule: first}
  b: {object: {s-x: 1}, expect: error, partial: 1}
`, `
langspec: attribute-grammar
productions: [{"S -> 'x'": S.v = 1}]
`, `
langspec: w-grammar
start: s
metarules: {N: [i, N i], L: a}
hyperrules: {s: [a symbol, b symbol], t N: ''}
skip: [' ', '#.*']
symbols: {a symbol: [a], b symbol: b, L name symbol: {pattern: a+, spell: $}}
`}

// otherForms returns what a user might write in the place of a node, as YAML.
func otherForms(t *testing.T, n *yaml.Node) []*yaml.Node {
	var forms []*yaml.Node
	for _, text := range []string{"", "[]", "{}", "''", "1", "x", "[x]", "{x: y}", "[{}]", "[[]]", "[[x]]", "['']", "{x: [y]}"} {
		var document yaml.Node
		if err := yaml.Unmarshal([]byte("key: "+text), &document); err != nil {
			t.Fatal(err)
		}
		forms = append(forms, document.Content[0].Content[1])
	}
	same := new(*n)
	forms = append(forms, &yaml.Node{Kind: yaml.SequenceNode, Content: []*yaml.Node{same}})
	switch n.Kind {
	case yaml.SequenceNode:
		forms = append(forms, n.Content...)
	case yaml.ScalarNode:
		forms = append(forms, &yaml.Node{Kind: yaml.ScalarNode, Value: n.Value, Style: yaml.SingleQuotedStyle})
		forms = append(forms, &yaml.Node{Kind: yaml.ScalarNode, Value: n.Value + "\n", Style: yaml.LiteralStyle})
		forms = append(forms, &yaml.Node{Kind: yaml.ScalarNode, Value: n.Value + "_0"})
	}
	return forms
}

// eachValue visits the nodes below n that are no keys.
func eachValue(n *yaml.Node, path string, visit func(n *yaml.Node, path string)) {
	for i, child := range n.Content {
		step := fmt.Sprint(i)
		if n.Kind == yaml.MappingNode && i%2 == 0 {
			continue
		}
		if n.Kind == yaml.MappingNode {
			step = n.Content[i-1].Value
		}
		visit(child, path+"/"+step)
		eachValue(child, path+"/"+step, visit)
	}
}

func checkTakes(text string) bool {
	return !enginetest.Parse(text).Check(engine.CheckOptions{ErrorsOnly: true}).Diagnostics.HasErrors()
}

// Each value of some specs is replaced by other forms in turn. An editor must
// not mark one that check takes.
func TestTheSchemaTakesAllThatCheckTakes(t *testing.T) {
	schema := compile(t)
	specs := everyKey
	for _, text := range specs {
		if found := enginetest.Parse(text).Check(engine.CheckOptions{ErrorsOnly: true}).Diagnostics; found.HasErrors() {
			t.Fatal(enginetest.Describe(found))
		}
	}
	if testing.Short() {
		specs = specs[1:2]
	}
	for _, text := range specs {
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			t.Fatal(err)
		}
		root := document.Content[0]
		eachValue(root, "", func(n *yaml.Node, path string) {
			original := *n
			for _, form := range otherForms(t, n) {
				*n = *form
				changed, err := yaml.Marshal(root)
				if err == nil && validate(t, schema, changed) != nil && checkTakes(string(changed)) {
					written, _ := yaml.Marshal(form)
					t.Errorf("%s in a %s is refused as %q", path, root.Content[1].Value, strings.TrimSpace(string(written)))
				}
			}
			*n = original
		})
	}
}
