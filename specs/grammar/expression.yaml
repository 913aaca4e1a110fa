langspec: grammar
description: |
  The expression grammar of the textbooks. A nonterminal for each level of binding makes it unambiguous, and left
  recursion makes both operators group to the left. It is SLR(1) with 12 states, but neither LR(0) nor LL(1).
require: [slr1]
tokens:
  id: '[a-z]+'
productions: |
  E -> E '+' T | T
  T -> T '*' F | F
  F -> '(' E ')' | id
examples:
  product-first: a + b * c
  to-the-left: a + b + c
  brackets: (a + b) * c
  unclosed: {input: (a + b, expect: reject, because: {code: syntax-error, column: 7}}
  two-mistakes: {input: a + * b * (c d), expect: reject, because: [{column: 5}, {column: 14}]}
  long-name: width
