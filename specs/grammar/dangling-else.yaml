langspec: grammar
description: |
  The dangling else, settled. Without the precedence, an else after two ifs could belong to either. With else binding
  more tightly than then, the parser shifts it, and so it belongs to the nearest if.
require: [lalr1]
tokens:
  id: '[a-z]+'
precedence:
  - precedence: [then]
  - precedence: [else]
productions: |
  Statement -> 'if' id 'then' Statement
             | 'if' id 'then' Statement 'else' Statement
             | id
examples:
  nearest: if p then if q then a else b
  both: if p then if q then a else b else c
  no-if: {input: a else b, expect: reject, because: {code: syntax-error, column: 3}}
  long-names: if ready then go
