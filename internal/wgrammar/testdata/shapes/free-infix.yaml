langspec: w-grammar
description: >
  Two letters differ if the alphabet has them with anything in between. Nothing
  gives that anything a value, so a refutation must list every stretch of the alphabet.
start: pair
metarules: |
  L :: a;b;c;d;e;f;g;h;i;j;k;l;m;n;o;p;q;r;s;t;u;v;w;x;y;z.
  W :: EMPTY; W L.
hyperrules: |
  pair : L1 symbol, L2 symbol, if (L1) differs from (L2).
  if (L1) differs from (L2) : if (abcdefghijklmnopqrstuvwxyz) has (L1 W L2); if (abcdefghijklmnopqrstuvwxyz) has (L2 W L1).
  if (L W1) has (W2) : if (L W1) starts (W2); if (W1) has (W2).
  if (W) starts () : .
  if (L1 W1) starts (L2 W2) : if (L1) is (L2) then (W1) starts (W2).
  if (L1) is (L2) then (W1) starts (W2) : if (L1) is (L2), if (W1) starts (W2).
  if (L) is (L) : .
symbols:
  L symbol: L
examples:
  near: ab
  far: za
  same: {input: aa, expect: reject}
