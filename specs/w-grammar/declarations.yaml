langspec: w-grammar
description: >
  A small language with typed declarations and nested blocks. Each notion starts with a NEST that
  spells out the declarations around it, and predicates, which derive nothing or else lead nowhere,
  require that a name is declared once in its block and used with its type.
start: program
metarules: |
  ALPHA :: a ; b ; c ; d ; e ; f ; g ; h ; i ; j ; k ; l ; m ; n ; o ; p ; q ; r ; s ; t ; u ; v ; w ; x ; y ; z .
  ALPHAS :: EMPTY ; ALPHAS ALPHA .
  TAG :: letter ALPHA ; TAG letter ALPHA .
  TYPE :: int ; bool .
  DEC :: TYPE type TAG .
  DECS :: DEC ; DECS DEC .
  NEST :: EMPTY ; NEST DEC .
hyperrules: |
  program : block .
  NEST block : begin symbol, declarations of DECS, NEST DECS statements, end symbol .

  declarations of TYPE type TAG : TYPE symbol, TAG symbol, go on symbol .
  declarations of DECS TYPE type TAG :
    declarations of DECS, declarations of TYPE type TAG, where TAG is new to DECS .

  NEST statements : NEST statement ; NEST statements, go on symbol, NEST statement .
  NEST statement : TYPE name in NEST, becomes symbol, TYPE value in NEST ; NEST block .
  TYPE value in NEST : TYPE name in NEST ; TYPE literal symbol .
  TYPE name in NEST : TAG symbol, where TAG has TYPE in NEST .

  {The last declaration of a name hides those before it.}
  where TAG has TYPE in NEST TYPE type TAG : EMPTY .
  where TAG1 has TYPE1 in NEST TYPE2 type TAG2 : where TAG1 isnt TAG2, where TAG1 has TYPE1 in NEST .

  where TAG1 is new to TYPE type TAG2 : where TAG1 isnt TAG2 .
  where TAG is new to DECS DEC : where TAG is new to DECS, where TAG is new to DEC .

  {Two names differ in their last letters, or before them, or in length.}
  where letter ALPHA1 isnt letter ALPHA2 :
    where ALPHA1 before ALPHA2 in abcdefghijklmnopqrstuvwxyz ;
    where ALPHA2 before ALPHA1 in abcdefghijklmnopqrstuvwxyz .
  where TAG1 letter ALPHA1 isnt TAG2 letter ALPHA2 : where letter ALPHA1 isnt letter ALPHA2 ; where TAG1 isnt TAG2 .
  where TAG letter ALPHA1 isnt letter ALPHA2 : EMPTY .
  where letter ALPHA1 isnt TAG letter ALPHA2 : EMPTY .
  where ALPHA1 before ALPHA2 in ALPHAS1 ALPHA1 ALPHAS2 ALPHA2 ALPHAS3 : EMPTY .
symbols:
  TAG symbol: {pattern: '[a-z]+', spell: letter $}
  TYPE symbol: TYPE
  int literal symbol: {pattern: '[0-9]+'}
  bool literal symbol: [true, false]
  begin symbol: begin
  end symbol: end
  becomes symbol: ":="
  go on symbol: ;
examples:
  least: begin int n; n := 42 end
  two-types: begin int n; bool ok; ok := true; n := n end
  hidden: begin int n; begin bool n; n := false end; n := 1 end
  undeclared: {input: "begin int n; m := 1 end", expect: reject, because: where letter m has TYPE}
  declared-twice: {input: "begin int ab; bool ab; ab := 1 end", expect: reject, because: where letter a letter b is new}
  wrong-type: {input: "begin int n; bool b; n := b end", expect: reject, because: where letter b has int}
  outer-is-hidden: {input: "begin int n; begin bool n; n := 1 end end", expect: reject, because: bool literal symbol}
  out-of-scope: {input: "begin int n; begin int m; m := n end; n := m end", expect: reject, because: where letter m has int}
  similar-names: begin int ab; int ac; int bb; ab := ac end
  undeclared-among-two: {input: "begin int a; int b; a := c end", expect: reject, because: where letter c has int}
  first-declared-again: {input: "begin int a; int b; int a; a := 1 end", expect: reject, because: where letter a is new}
  second-declared-again: {input: "begin int a; int b; int b; a := 1 end", expect: reject, because: where letter b is new}
