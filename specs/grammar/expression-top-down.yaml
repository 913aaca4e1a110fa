langspec: grammar
description: |
  The expression grammar without left recursion. One token chooses each production, so it is LL(1) and its trace runs
  top-down. The price is a tree that leans to the right.
require: [ll1]
same-language: [expression.yaml]
record: [tree, trace]
tokens:
  id: '[a-z]+'
productions: |
  E  -> T E'
  E' -> '+' T E' | ε
  T  -> F T'
  T' -> '*' F T' | ε
  F  -> '(' E ')' | id
examples:
  product-first: a + b * c
  no-operand: {input: a *, expect: reject, because: {code: syntax-error, column: 4}}
  brackets: (width + b) * c
