langspec: attribute-grammar
description: |
  The translator of secd.yaml, for Landin's applicative expressions: names, numbers,
  abstractions "λx. e" (or "\x. e") and combinations "f(e)". In "λ(). e" and "f()" the
  argument is the empty list. "e where x = a" is short for "(λx. e)(a)".
tokens:
  id: '[a-zA-Z]+'
  num: '[0-9]+'
  lambda: 'λ|\\'
productions:
  Program -> Expr: Program.t = Expr.t
  Program -> Program1 'where' id '=' Expr: |
    Program.t = {"s-rator": {"s-bv": id.text, "s-body": Program1.t}, "s-rand": Expr.t}
  Expr -> lambda (id | '(' ')') '.' Expr1: |
    Expr.t = {"s-bv": id.text, "s-body": Expr1.t}
  Expr -> Simple: Expr.t = Simple.t
  Simple -> Simple1 '(' Expr ')': |
    Simple.t = {"s-rator": Simple1.t, "s-rand": Expr.t}
  Simple -> Simple1 '(' ')': |
    Simple.t = {"s-rator": Simple1.t, "s-rand": []}
  Simple -> '(' Program ')': Simple.t = Program.t
  Simple -> id: Simple.t = id.text
  Simple -> num: Simple.t = number(num.text)
examples:
  combination: {input: sq(a), result: {s-rator: sq, s-rand: a}}
  abstraction: {input: "λx. x", result: {s-bv: x, s-body: x}}
  no-body: {input: "λx.", expect: reject, because: {code: syntax-error, column: 4}}
