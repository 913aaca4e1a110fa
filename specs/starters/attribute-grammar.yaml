# An attribute grammar. Try:
#   langspec run THIS-FILE -e '2 * (3 + 4)' --tree
#   langspec show attributes THIS-FILE
langspec: attribute-grammar
description: The value of a sum of products of numbers up to 255.

tokens:
  num: '[0-9]+'

# Each production is followed by its rules. The result is the start symbol's one
# synthesized attribute.
productions:
  # One or more of Product, with '+' between them. Product.value lists their values.
  Sum -> {Product '+'}+: Sum.value = sum(Product.value)
  # Product1 is a second occurrence of Product.
  Product -> Product1 '*' Factor: Product.value = Product1.value * Factor.value
  Product -> Factor: Product.value = Factor.value
  Factor -> '(' Sum ')': Factor.value = Sum.value
  # Several rules go under |, one a line. A false condition rejects the program.
  Factor -> num: |
    Factor.value = number(num.text)
    condition Factor.value <= 255 else num.text ++ " does not fit a byte"

# "test" runs these, and compares each result with its golden file.
examples:
  product-first: {input: 2 + 3 * 4, result: 14}
  brackets: {input: 2 * (3 + 4), result: 14}
  too-large: {input: 1 + 256, expect: reject, because: 256 does not fit a byte}
  largest: {input: 255 * 2 * 3, result: 1530}
  empty: {input: "", expect: reject}
