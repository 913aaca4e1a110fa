langspec: w-grammar
description: >
  A finite W-grammar only abbreviates a context-free one. Here one hyper-rule stands for the rules of
  three kinds of sequence; "langspec expand" lists them, and "check" classifies the result.
require: [finite, lalr1]
start: block
metarules: |
  SEQITEM :: declaration ; statement ; letter .
  ALPHA :: x ; y ; z .
hyperrules: |
  SEQITEM sequence : SEQITEM ; SEQITEM sequence, SEQITEM .
  block : begin symbol, declaration sequence, statement sequence, end symbol .
  declaration : char symbol, letter sequence .
  statement : output symbol, letter sequence ; block .
  letter : letter ALPHA symbol .
symbols:
  letter ALPHA symbol: ALPHA
  begin symbol: begin
  end symbol: end
  char symbol: char
  output symbol: output
examples:
  one-of-each: begin char x output x end
  nested: begin char xy char z begin char y output y end output xy end
  no-declaration: {input: begin output x end, expect: reject, because: {code: syntax-error, column: 7}}
  declaration-last: {input: begin char x output x char y end, expect: reject, because: {code: syntax-error, column: 23}}
