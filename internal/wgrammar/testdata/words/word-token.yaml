# A pattern matches a whole word of the grammar.
langspec: w-grammar
metarules: |
  HUE :: red; green.
hyperrules: |
  pair: HUE symbol, HUE symbol.
symbols:
  HUE symbol: {pattern: '[a-z]+', spell: $}
assume: {words: true}
examples:
  same: red red
  mixed: {input: red green, expect: reject}
