langspec: w-grammar
description: With no marks between statements, any run of words is also one name.
start: program
metarules: |
  ALPHA :: a;b;c;d;e;f;g;h;i;j;k;l;m;n;o;p;q;r;s;t;u;v;w;x;y;z.
  TAG :: letter ALPHA; TAG letter ALPHA.
  NAMES :: EMPTY; NAMES name TAG.
hyperrules: |
  program : steps making NAMES.
  steps making : .
  steps making NAMES name TAG : steps making NAMES, new symbol, TAG token.
  steps making NAMES : steps making NAMES, add symbol, TAG token, where TAG is among NAMES.
  letter ALPHA token : letter ALPHA symbol.
  TAG letter ALPHA token : TAG token, letter ALPHA symbol.
  where TAG is among NAMES1 name TAG NAMES2 : .
symbols:
  letter ALPHA symbol: ALPHA
  new symbol: new
  add symbol: add
examples:
  made: new x add x
  keyword-in-name: new x add y add x add y
  not-made: {input: add y, expect: reject}
