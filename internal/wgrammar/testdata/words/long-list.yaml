# A list is long enough to be left in the tail of an answer, and all its entries have one hue, which is known only afterwards.
langspec: w-grammar
metarules: |
  HUE :: red; blue.
  LIST :: EMPTY; LIST HUE mark.
hyperrules: |
  text: row HUE giving LIST, HUE verdict, where LIST ends in red.
  row HUE giving HUE mark LIST: cross symbol, row HUE giving LIST.
  row HUE giving: EMPTY.
  red verdict: equals symbol, red symbol.
  blue verdict: equals symbol, blue symbol.
  where LIST red mark ends in red: EMPTY.
symbols: {cross symbol: x, equals symbol: "=", red symbol: r, blue symbol: b}
hints:
  forget: {row HUE giving LIST: HUE LIST}
assume: {words: true}
examples:
  red: xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx=r
  blue: {input: xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx=b, expect: reject}
