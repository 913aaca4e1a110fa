langspec: attribute-grammar
description: |
  The translator of lisp.yaml: it reads a sequence of S-expressions. A list is short for
  dotted pairs that end in nil, and 'x is short for (quote x).
tokens:
  num: '-?[0-9]+'
  atom: '[a-z+*=<-][a-z0-9?-]*'
skip: '\s+|;[^\n]*'
functions:
  pair(a, d): '{"s-car": a, "s-cdr": d}'
productions:
  Program -> Sexpr+: Program.t = Sexpr.t
  Sexpr -> atom: Sexpr.t = atom.text
  Sexpr -> num: Sexpr.t = number(num.text)
  Sexpr -> "'" Sexpr1: Sexpr.t = pair("quote", pair(Sexpr1.t, "nil"))
  Sexpr -> '(' Rest: Sexpr.t = Rest.t
  Rest -> ')': Rest.t = "nil"
  Rest -> Sexpr Rest1: Rest.t = pair(Sexpr.t, Rest1.t)
  Rest -> Sexpr1 '.' Sexpr2 ')': Rest.t = pair(Sexpr1.t, Sexpr2.t)
examples:
  list: {input: (a b), result: [{s-car: a, s-cdr: {s-car: b, s-cdr: nil}}]}
  dotted-pair: {input: (a . 1) b, result: [{s-car: a, s-cdr: 1}, b]}
  two-after-the-dot: {input: (a . b c), expect: reject, because: {code: syntax-error, column: 8}}
