langspec: w-grammar
description: >
  Eva, a small block-structured language of characters, strings and procedures, as a two-level grammar.
  Each notion starts with a NEST that spells out the declarations around it, innermost last.
  Predicates, the notions that start with "where", vanish just when a context condition holds.
same-language: [eva-attribute-grammar.yaml, eva-vdl.yaml]
record: []
start: program
metarules:
  ALPHA: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z
  ALPHAS: EMPTY; ALPHAS ALPHA
  TAG: letter ALPHA; TAG letter ALPHA
  TAGETY: TAG; EMPTY
  VALTYPE: char; string
  TYPE: VALTYPE; proc; proc with VARS
  VAR: VALTYPE type TAG
  VARS: VAR; VARS VAR
  DEC: TYPE type TAG
  DECS: DEC; DECS DEC
  DECSETY: DECS; EMPTY
  NEST: new; NEST new DECS
hyperrules: |
  program : new block .
  NEST block :
    begin symbol, NEST new DECS declarations of DECS, NEST new DECS statements, end symbol,
    where DECS consistent .

  {Declarations. A procedure's type holds its parameters, which make a level of their own.}
  NEST declarations of DECS : NEST declaration of DECS .
  NEST declarations of DECS1 DECS2 : NEST declarations of DECS1, NEST declaration of DECS2 .
  NEST declaration of VARS : variables VARS .
  NEST declaration of proc type TAG : proc symbol, TAG symbol, equals symbol, NEST statement .
  NEST declaration of proc with VARS type TAG :
    proc symbol, TAG symbol, open symbol, parameters VARS, close symbol, equals symbol,
    NEST new VARS statement,
    where VARS consistent .
  parameters VARS : variables VARS .
  parameters VARS1 VARS2 : parameters VARS1, comma symbol, variables VARS2 .
  variables VARS : VALTYPE symbol, VALTYPE names VARS .
  VALTYPE names VALTYPE type TAG : TAG symbol .
  VALTYPE names VARS VALTYPE type TAG : VALTYPE names VARS, comma symbol, TAG symbol .

  {Statements}
  NEST statements : NEST statement ; NEST statements, NEST statement .
  NEST statement :
    input symbol, NEST char name ;
    output symbol, NEST VALTYPE expression ;
    call symbol, NEST proc name ;
    call symbol, NEST proc with VARS name, open symbol, NEST arguments for VARS, close symbol ;
    cons symbol, NEST char expression, comma symbol, NEST string name ;
    test, NEST VALTYPE expression, comma symbol, NEST VALTYPE expression, colon symbol, NEST statement ;
    open symbol, NEST statements, close symbol ;
    NEST block .
  test : eq symbol ; neq symbol .
  NEST arguments for VALTYPE type TAG : NEST VALTYPE expression .
  NEST arguments for VARS VAR : NEST arguments for VARS, comma symbol, NEST arguments for VAR .

  {Expressions}
  NEST VALTYPE expression : NEST VALTYPE name .
  NEST char expression : one quoted symbol ; space symbol ; head symbol, NEST string expression .
  NEST string expression : other quoted symbol ; tail symbol, NEST string expression .
  NEST TYPE name : TAG symbol, where TYPE type TAG found in NEST .

  {A name is found at the innermost level that has it.}
  where DEC found in NEST new DECSETY1 DEC DECSETY2 : EMPTY .
  where TYPE type TAG found in NEST new DECS : where TAG not in DECS, where TYPE type TAG found in NEST .

  {No level has a name twice.}
  where DEC consistent : EMPTY .
  where DECS TYPE type TAG consistent : where DECS consistent, where TAG not in DECS .
  where TAG not in DECS DEC : where TAG not in DECS, where TAG not in DEC .
  where TAG1 not in TYPE type TAG2 : where TAG1 isnt TAG2 .

  {Two names differ if one is longer, or if they part at some letter.}
  where TAG1 isnt TAG1 TAG2 : EMPTY .
  where TAG1 TAG2 isnt TAG1 : EMPTY .
  where TAGETY letter ALPHA1 TAGETY1 isnt TAGETY letter ALPHA2 TAGETY2 :
    where ALPHA1 precedes ALPHA2 in abcdefghijklmnopqrstuvwxyz ;
    where ALPHA2 precedes ALPHA1 in abcdefghijklmnopqrstuvwxyz .
  where ALPHA1 precedes ALPHA2 in ALPHAS1 ALPHA1 ALPHAS2 ALPHA2 ALPHAS3 : EMPTY .
symbols:
  TAG symbol: {pattern: '[a-z]+', spell: letter $}
  one quoted symbol: {pattern: '"[a-z]"'}
  other quoted symbol: {pattern: '"([a-z][a-z]+)?"'}
  begin symbol: begin
  end symbol: end
  char symbol: char
  string symbol: string
  proc symbol: proc
  input symbol: input
  output symbol: output
  call symbol: call
  cons symbol: cons
  eq symbol: eq
  neq symbol: neq
  space symbol: space
  head symbol: head
  tail symbol: tail
  equals symbol: "="
  comma symbol: ","
  colon symbol: ":"
  open symbol: (
  close symbol: )
examples:
  good: {files: programs/good-*.eva}
  fault: {files: programs/fault-*.eva}
  malformed:
    files: &malformed
      - programs/bad-declaration-after-statement.eva
      - programs/bad-keyword-as-a-name.eva
      - programs/bad-no-*.eva
      # In this grammar these are syntax errors too: no rule lets such an operand stand there.
      - programs/bad-cons-of-a-string.eva
      - programs/bad-*-of-a-char.eva
    expect: reject
    because: {code: syntax-error}
  bad: {files: programs/bad-*.eva, except: *malformed, expect: reject, because: {code: failed-condition}}
  list-has-one-type: {input: 'begin char a, b output head a end', expect: reject, because: {code: failed-condition}}
  first-statement-is-checked: {input: 'begin char c call c input c end', expect: reject, because: {code: failed-condition}}
  guarded-statement-is-checked: {input: 'begin char c eq c, c: call c end', expect: reject, because: {code: failed-condition}}
  bracketed-statement-is-checked: {input: 'begin char c (call c) end', expect: reject, because: {code: failed-condition}}
  cons-of-a-string-variable: {input: 'begin string s cons s, s end', expect: reject, because: {code: failed-condition}}
  string-against-a-char-variable: {input: 'begin char c eq "", c: input c end', expect: reject, because: {code: failed-condition}}
  tail-of-a-char-variable: {input: 'begin char c output tail c end', expect: reject, because: {code: failed-condition}}
  only-argument-undeclared: {input: 'begin proc p (char c) = input c call p (x) end', expect: reject, because: {code: failed-condition}}
  first-argument-undeclared: {input: 'begin proc p (char a, b) = input a call p (x, "a") end', expect: reject, because: {code: failed-condition}}
  last-argument-undeclared: {input: 'begin proc p (char a, b) = input a call p ("a", x) end', expect: reject, because: {code: failed-condition}}
  first-argument-of-another-type: {input: 'begin char c proc p (string a, char b) = input b call p (c, c) end', expect: reject, because: {code: failed-condition}}
  last-argument-of-another-type: {input: 'begin string s proc p (char a, b) = input a call p ("a", s) end', expect: reject, because: {code: failed-condition}}
  outer-name-keeps-its-type: {input: 'begin char a begin char b call a end end', expect: reject, because: {code: failed-condition}}
  undeclared-at-every-level: {input: 'begin char b begin char b input a end end', expect: reject, because: {code: failed-condition}}
  twice-before-another-name: {input: 'begin char a char a, b input a end', expect: reject, because: {code: failed-condition}}
  long-name-twice: {input: 'begin char aa char aa output "" end', expect: reject, because: {code: failed-condition}}
