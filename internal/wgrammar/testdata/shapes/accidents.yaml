langspec: w-grammar
description: A tag is any letters, so "TAG name" also matches the rules for "isnt", and the reverse.
start: pair
metarules: |
  ALPHA :: a;b;c;d;e;f;g;h;i;j;k;l;m;n;o;p;q;r;s;t;u;v;w;x;y;z.
  TAG :: ALPHA; TAG ALPHA.
hyperrules: |
  pair : TAG1 name, comma symbol, TAG2 name, where TAG1 isnt TAG2.
  ALPHA name : letter ALPHA symbol.
  TAG ALPHA name : TAG name, letter ALPHA symbol.
  where TAG1 isnt TAG1 TAG2 : .
  where TAG1 TAG2 isnt TAG1 : .
symbols:
  letter ALPHA symbol: ALPHA
  comma symbol: ","
examples:
  longer: count, counter
  only-by-accident: ", a"
