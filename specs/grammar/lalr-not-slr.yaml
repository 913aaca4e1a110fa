langspec: grammar
description: |
  Assignments through pointers. After a Place at the start, SLR(1) would reduce it to a Value before '=', because '='
  follows Value elsewhere. LALR(1) knows that it cannot do so here. Compare "show table" with --method slr1 and lalr1.
require: [lalr1]
record: [tree, trace]
tokens:
  id: '[a-z]+'
productions: |
  Statement -> Place '=' Value | Value
  Place     -> '*' Value | id
  Value     -> Place
examples:
  assignment: '*p = q'
  value: '**p'
  chained: {input: p = q = r, expect: reject, because: {code: syntax-error, column: 7}}
  long-name: pointer
