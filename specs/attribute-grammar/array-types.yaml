langspec: attribute-grammar
description: |
  Array types as C writes them. The element type stands first but ends up
  innermost, so it is inherited down the bounds and wrapped on the way back.
require: [l-attributed, ll1]
tokens:
  size: '[0-9]+'
attributes:
  Type: {syn: [type]}
  Base: {syn: [type]}
  Bounds: {inh: [element], syn: [type]}
copy: [element]
functions:
  array(size, element): join(["array(", size, ", ", element, ")"], "")
productions:
  Type -> Base Bounds: |
    Bounds.element = Base.type
    Type.type = Bounds.type
  Base -> 'int': Base.type = "integer"
  Base -> 'float': Base.type = "float"
  Bounds -> '[' size ']' Bounds1: |
    Bounds.type = array(size.text, Bounds1.type)
    condition number(size.text) > 0 else "an array needs at least one element"
  Bounds -> ε: Bounds.type = Bounds.element
examples:
  scalar: {input: int, result: integer}
  vector: {input: "float[10]", result: "array(10, float)"}
  matrix: {input: "int[2][3]", result: "array(2, array(3, integer))"}
  empty: {input: "int[2][0]", expect: reject, because: an array needs at least one element}
  no-size: {input: "int[]", expect: reject, because: {code: syntax-error, column: 5}}
