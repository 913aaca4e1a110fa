# A general rule cuts at a word that also occurs inside values.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  NOTION :: ALPHA; NOTION ALPHA.
  DRINK :: tea; DRINK with milk.
hyperrules: |
  order: DRINK with cake option.
  NOTION1 with NOTION2: NOTION1, NOTION2.
  NOTION option: NOTION; EMPTY.
  tea: tea symbol.
  milk: milk symbol.
  cake: cake symbol.
symbols: {tea symbol: t, cake symbol: c, milk symbol: m}
examples:
  tea-and-cake: tc
  white: tmmc
  cake-first: {input: ct, expect: reject}
record: nothing
