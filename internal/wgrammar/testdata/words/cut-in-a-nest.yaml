# A general rule cuts inside a self-embedding value, and another makes notions without end. Words are proved to be enough.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; ...; z.
  NOTION :: ALPHA; NOTION ALPHA.
  DRINK :: tea; milk with DRINK with milk.
hyperrules: |
  order: DRINK with cake option.
  NOTION1 with NOTION2: NOTION1, NOTION2.
  NOTION option: NOTION; EMPTY.
  tea: tea symbol.
  milk: milk symbol.
  cake: cake symbol.
symbols: {tea symbol: t, cake symbol: c, milk symbol: m}
examples:
  with-cake: mmtmmc
  without: mtm
  lopsided: {input: mtmmc, expect: reject}
  cake-first: {input: ct, expect: reject}
