langspec: attribute-grammar
description: |
  The desk calculator, in which every attribute is synthesized. Arithmetic is
  exact, and a division by zero is an error rather than a rejection: the program
  is in the language, but has no value. Rules that only pass val up are generated.
require: [s-attributed, lalr1]
tokens:
  num: '[0-9]+(\.[0-9]+)?'
copy: [val]
domains: {val: number}
productions:
  Sum -> Sum1 '+' Product: Sum.val = Sum1.val + Product.val
  Sum -> Sum1 '-' Product: Sum.val = Sum1.val - Product.val
  Sum -> Product:
  Product -> Product1 '*' Factor: Product.val = Product1.val * Factor.val
  Product -> Product1 '/' Factor: Product.val = Product1.val / Factor.val
  Product -> Factor:
  Factor -> '(' Sum ')':
  Factor -> '-' Factor1: Factor.val = -Factor1.val
  Factor -> num: Factor.val = number(num.text)
examples:
  product-first: {input: 3 * 5 + 4, result: 19}
  brackets: {input: 3 * (5 + 4), result: 27}
  from-the-left: {input: 100 / 10 / -5, result: -2}
  exact: {input: 0.1 + 0.2, result: 0.3}
  sevenths: {input: 2 / 7, result: !expr 2/7}
  by-zero: {input: 7 / (3 - 3), expect: error, because: division by zero}
  unclosed: {input: 3 * (5 + 4, expect: reject, because: {code: syntax-error, column: 11}}
  sums: {input: 1 + 2 + 3 - 10, result: -4}
  products-on-the-right: {input: 1 + 2 * 3 - 4 * 5 * 6, result: -113}
  hundredths: {input: 0.25 * 4, result: 1}
  no-whole-part: {input: ".5", expect: reject, because: {code: syntax-error, column: 1}}
  no-fraction: {input: "5.", expect: reject, because: {code: syntax-error, column: 2}}
