# A context-free grammar. Try:
#   langspec run THIS-FILE -e 'a + 2 * b' --tree
#   langspec show table THIS-FILE
langspec: grammar
description: Sums and products of names and numbers.

# "check" fails if the grammar ever leaves this class.
require: [lalr1]

# Terminals with many spellings. The others stand in quotes in the productions.
tokens:
  name: '[a-z]+'
  number: '[0-9]+'

# The first left side is the start symbol. X* is any number of X, X+ at least one,
# X? one or none, and {X ','}* a list with commas between its items.
productions: |
  Sum     -> Product ('+' Product)*
  Product -> Factor ('*' Factor)*
  Factor  -> '(' Sum ')' | name | number

# "test" runs these, and compares each tree with its golden file.
examples:
  product-first: a + 2 * b
  brackets: (a + 2) * b
  unfinished: {input: a +, expect: reject, because: {code: syntax-error, column: 4}}
  long: width + 10 * b * c + 1
