# A member and a left side each take a word of the other.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  NOTION :: ALPHA; NOTION ALPHA.
hyperrules: |
  text: (NOTION) name, where (NOTION) likes (tea).
  (cat) name: cat symbol.
  (dog) name: dog symbol.
  where (cat) likes (NOTION): EMPTY.
  where (dog) likes (tea cake): EMPTY.
symbols: {cat symbol: c, dog symbol: d}
assume: {words: true}
examples:
  cat: c
  dog: {input: d, expect: reject}
