langspec: w-grammar
description: A finite value that only a later equation fixes, on either side of the names.
start: program
metarules:
  ALPHA: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z
  TAG: letter ALPHA; TAG letter ALPHA
  TYPE: char; string; int
  DEC: TYPE type TAG
  DECS: DEC; DECS DEC
  DECSETY: DECS; EMPTY
hyperrules:
  program: declarations of DECS, DECS uses
  declarations of DECS: declaration of DECS
  declarations of DECS1 DECS2: declarations of DECS1, declaration of DECS2
  declaration of DECS: >
    TYPE symbol, names of DECS, semicolon symbol, where DECS all TYPE;
    var symbol, TYPE names of DECS, colon symbol, TYPE symbol, semicolon symbol
  names of TYPE type TAG: TAG symbol
  names of DECS TYPE type TAG: names of DECS, comma symbol, TAG symbol
  where TYPE type TAG all TYPE: EMPTY
  where DECS TYPE type TAG all TYPE: where DECS all TYPE
  TYPE names of TYPE type TAG: TAG symbol
  TYPE names of TYPE type TAG DECS: TAG symbol, comma symbol, TYPE names of DECS
  DECS uses: EMPTY; DECS uses, TAG symbol, colon symbol, TYPE symbol, where TYPE type TAG in DECS
  where DEC in DECSETY1 DEC DECSETY2: EMPTY
symbols:
  TAG symbol: {pattern: '[a-z]+', spell: letter $}
  TYPE symbol: "TYPE"
  var symbol: "var"
  semicolon symbol: ";"
  colon symbol: ":"
  comma symbol: ","
examples:
  good-1: "char a, b; a: char b: char"
  good-2: "var a, b, c: int; string d, e; c: int e: string"
  good-3: "char na, nb, nc, nd, ne, nf, ng, nz; nz: char"
  good-4: "var na, nb, nc, nd, ne, nf, ng, nh, ni, nj, nk, nl, nm, nn, no, np, nq, nr, ns, nt, nu, nv, nw, nx, ny, nz: int; nz: int"
  bad-1: {input: "char a, b; b: int", expect: reject}
  bad-2: {input: "var a, b, c: int; a: char", expect: reject}
  bad-3: {input: "char na, nb, nc, nd, ne, nf, ng, nz; nz: int", expect: reject}
  many: "string na, nb, nc, nd, ne, nf, ng, nh, ni, nj, nk, nl, nm, nn, no, np, nq, nr, ns, nt, nu, nv, nw, nx, ny, nz; nz: string"
  many-bad: {input: "string na, nb, nc, nd, ne, nf, ng, nh, ni, nj, nk, nl, nm, nn, no, np, nq, nr, ns, nt, nu, nv, nw, nx, ny, nz; nz: int", expect: reject}
