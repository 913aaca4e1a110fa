langspec: attribute-grammar
description: |
  Assignments with operator identification, after the lecture notes. The first
  visit to an expression brings the environment down and the operands' own type
  up. The second brings down the type that the context wants, and brings up the
  code, with its conversions and the right kind of addition.
require: [ordered]
tokens:
  id: '[a-z]+'
given:
  env: {i: int, j: int, x: real, y: real}
attributes:
  Assignment: {inh: [env], syn: [code]}
  Expression: {inh: [env, wanted], syn: [type, code]}
  Name: {inh: [env, wanted], syn: [type, code]}
  Addop: {inh: [type], syn: [code]}
copy: [env]
domains:
  type: [int, real]
  wanted: [int, real]
functions:
  converts(from, to): from = to or to = 'real'
  conversion(from, to): if from = to then [] else ['float']
productions:
  Assignment -> Name ':=' Expression: |
    Name.wanted = Name.type
    Expression.wanted = Name.type
    Assignment.code = Expression.code ++ ['store ' ++ head(Name.code)]
  Expression -> Name1 Addop Name2: |
    Expression.type = if Name1.type = 'int' and Name2.type = 'int' then 'int' else 'real'
    Addop.type = Expression.type
    Name1.wanted = Expression.type
    Name2.wanted = Expression.type
    Expression.code = Name1.code ++ Name2.code ++ Addop.code
      ++ conversion(Expression.type, Expression.wanted)
    condition converts(Expression.type, Expression.wanted) else "a real cannot be assigned to an int"
  Addop -> '+': Addop.code = ['add-' ++ Addop.type]
  Name -> id: |
    Name.type = Name.env[id.text]
    Name.code = [id.text] ++ conversion(Name.type, Name.wanted)
    condition Name.env[id.text] != null else id.text ++ " is not declared"
examples:
  integers: {input: "i := i + j", result: [i, j, add-int, store i]}
  converted-after: {input: "x := i + j", result: [i, j, add-int, float, store x]}
  converted-before: {input: "x := i + y", result: [i, float, y, add-real, store x]}
  narrowing: {input: "i := x + j", expect: reject, because: a real cannot be assigned to an int}
  undeclared: {input: "i := i + k", expect: reject, because: k is not declared}
  right-converted: {input: "x := y + i", result: [y, i, float, add-real, store x]}
