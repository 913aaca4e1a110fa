# A symbol has two meanings, and a later symbol rules out both.
langspec: w-grammar
metarules: |
  KIND :: red; green; blue.
hyperrules: |
  pair: where KIND1 is known, KIND mark, KIND pin.
  where red is known: EMPTY.
  where green is known: EMPTY.
  where blue is known: EMPTY.
  red mark: cross symbol.
  green mark: cross symbol.
  blue mark: ring symbol.
  blue pin: dot symbol.
  red pin: dash symbol.
symbols: {cross symbol: x, ring symbol: o, dot symbol: ".", dash symbol: "-"}
assume: {words: true}
examples:
  red: x-
  blue: o.
  mixed: {input: x., expect: reject}
