langspec: attribute-grammar
description: |
  Translation from infix to postfix: the code of an operation is that of its
  operands followed by its operator. Brackets shape the tree and leave no trace.
require: [s-attributed]
tokens:
  digit: '[0-9]'
  operator: '[-+]'
domains: {code: string}
productions:
  Expr -> Expr1 operator Term: Expr.code = Expr1.code ++ Term.code ++ operator.text
  Expr -> Term: Expr.code = Term.code
  Term -> '(' Expr ')': Term.code = Expr.code
  Term -> digit: Term.code = digit.text
examples:
  left: {input: 9-5+2, result: "95-2+"}
  right: {input: 9-(5+2), result: "952+-"}
  two-digits: {input: 95+2, expect: reject, because: {code: syntax-error, column: 2}}
