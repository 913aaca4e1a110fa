langspec: grammar
description: |
  Whether c is an A or a B follows from the tokens on both sides of it. Canonical LR(1) keeps a state for c after a and
  one for c after b. LALR(1) merges them and gets two reduce/reduce conflicts, so the general parser takes over.
require: [lr1]
expect: {conflict: 1}
tokens: [a, b, c, d, e]
productions: |
  S -> a A d | a B e | b B d | b A e
  A -> c
  B -> c
examples:
  a-then-d: a c d
  a-then-e: a c e
  b-then-d: b c d
  unfinished: {input: b c, expect: reject, because: {code: syntax-error, column: 4}}
  b-then-e: b c e
