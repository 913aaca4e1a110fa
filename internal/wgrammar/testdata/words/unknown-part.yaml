# Only an assumed prefix or infix tells what a variable is.
langspec: w-grammar
metarules: |
  HUE :: red; blue; pink.
  HUES :: EMPTY; HUES HUE.
hyperrules: |
  text: start symbol, where red blue begins with HUE, HUE mark; inside symbol, where red blue holds HUE, HUE mark.
  HUE mark: equals symbol, HUE symbol.
  where HUES HUES1 begins with HUES: EMPTY.
  where HUES1 HUES HUES2 holds HUES: EMPTY.
symbols: {start symbol: s, inside symbol: i, equals symbol: "=", red symbol: r, blue symbol: b, pink symbol: p}
assume:
  words: true
  predicates:
    where HUES1 begins with HUES2: prefix
    where HUES1 holds HUES2: infix
examples:
  first: s=r
  second-is-no-prefix: {input: s=b, expect: reject}
  second: i=b
  absent: {input: i=p, expect: reject}
