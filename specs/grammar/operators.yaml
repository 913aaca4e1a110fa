langspec: grammar
description: |
  One nonterminal for all operators, with precedence to choose among the trees. Precedence acts on the parsing table,
  so nonassoc removes programs too: a chain of comparisons has no tree left.
require: [lalr1]
tokens:
  id: '[a-z]+'
precedence:
  - nonassoc: ['<']
  - left: ['+', '-']
  - left: ['*']
  - precedence: [NEGATION]
  - right: ['^']
productions: |
  E -> E ('<' | '+' | '-' | '*' | '^') E
     | '-' E %prec NEGATION
     | '(' E ')' | id
examples:
  left: a - b - c
  right: a ^ b ^ c
  negation: -a ^ b * c
  comparison: a + b < c
  chained: {input: a < b < c, expect: reject, because: {code: syntax-error, column: 7}}
  product-first: a * b * c + d
  brackets: (width - b) * c
