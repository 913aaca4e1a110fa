langspec: attribute-grammar
description: >
  Eva as an attribute grammar. Declarations go up in decs, and come down again in env, so that a name
  is known in its whole block; that takes two passes. A type is "char", "string", or for a procedure
  the list of its parameters' types.
require: [ordered]
tokens:
  id: '[a-z]+'
  quoted: '"[a-z]*"'
attributes:
  Block: {inh: [env]}
  Decl: {inh: [env], syn: [decs]}
  Params: {syn: [decs]}
  Vars: {syn: [decs]}
  Stmt: {inh: [env]}
  Expr: {inh: [env], syn: [type]}
  Name: {inh: [env], syn: [type]}
copy: [env]
collect: {decs: list}
functions:
  extend(env, decs): |
    mu(env; {<d.name: d.type> | d in decs})
  distinct(decs): length({d.name | d in decs}) = length(decs)
  # An undeclared name has the type null. It is reported once, where it stands.
  fits(type, wanted): type = wanted or type = null or wanted = null
productions:
  Program -> Block: Block.env = null
  Block -> 'begin' Decl+ Stmt+ 'end': |
    let decs = concat(Decl.decs)
    Decl.env = extend(Block.env, decs)
    Stmt.env = extend(Block.env, decs)
    condition distinct(decs) else "a name is declared twice in this block"

  Decl -> Vars:
  Decl -> 'proc' id '=' Stmt: |
    Decl.decs = [{name: id.text, type: []}]
  Decl -> 'proc' id '(' Params ')' '=' Stmt: |
    Decl.decs = [{name: id.text, type: [p.type | p in Params.decs]}]
    Stmt.env = extend(Decl.env, Params.decs)
    condition distinct(Params.decs) else "two parameters have one name"
  Params -> {Vars ','}+:
  Vars -> type=('char' | 'string') {id ','}+: |
    Vars.decs = [{name: n, type: type.text} | n in id.text]

  Stmt -> 'input' Name: condition fits(Name.type, "char") else "input needs a char variable"
  Stmt -> 'output' Expr:
  Stmt -> 'call' Name: condition fits(Name.type, []) else "this is no procedure without parameters"
  Stmt -> 'call' Name '(' {Expr ','}+ ')': |
    condition fits(Name.type, Expr.type) or null in Expr.type else "this is no procedure that takes " ++ join(Expr.type, ", ")
  Stmt -> 'cons' Expr ',' Name: |
    condition fits(Expr.type, "char") else "cons needs a char to put in front"
    condition fits(Name.type, "string") else "cons needs a string variable"
  Stmt -> ('eq' | 'neq') Expr1 ',' Expr2 ':' Stmt1: |
    condition fits(Expr1.type, Expr2.type) else "a char is compared with a string"
  Stmt -> '(' Stmt1+ ')':
  Stmt -> Block:

  Expr -> Name: |
    Expr.type = if Name.type in ["char", "string"] then Name.type else null
    condition Name.type in ["char", "string", null] else "a procedure has no value"
  Expr -> quoted: Expr.type = if length(trim(quoted.text, '"')) = 1 then "char" else "string"
  Expr -> 'space': Expr.type = "char"
  Expr -> 'head' Expr1: |
    Expr.type = "char"
    condition fits(Expr1.type, "string") else "head needs a string"
  Expr -> 'tail' Expr1: |
    Expr.type = "string"
    condition fits(Expr1.type, "string") else "tail needs a string"
  Name -> id: |
    Name.type = Name.env[id.text]
    condition Name.type != null else id.text ++ " is not declared"
record: [result, reason]
examples:
  good: {files: programs/good-*.eva}
  fault: {files: programs/fault-*.eva}
  malformed:
    files: &malformed
      - programs/bad-declaration-after-statement.eva
      - programs/bad-keyword-as-a-name.eva
      - programs/bad-no-*.eva
    expect: reject
    because: {code: syntax-error}
  bad: {files: programs/bad-*.eva, except: *malformed, expect: reject, because: {code: failed-condition}}
  inner-procedure-sees-outer-names: begin char c begin proc p = input c call p end end
  undeclared-operand: {input: "begin char c eq c, a: input c end", expect: reject, because: a is not declared}
  undeclared-argument: {input: begin proc p (char c) = output c call p (a) end, expect: reject, because: a is not declared}
  variable-with-arguments: {input: begin char c call c ("a") end, expect: reject, because: this is no procedure that takes char}
  head-of-a-procedure: {input: begin proc p = call p output head p end, expect: reject, because: a procedure has no value}
  empty-parameters: {input: begin proc p () = call p call p end, expect: reject, because: {code: syntax-error, column: 15}}
  empty-arguments: {input: begin proc p = call p call p () end, expect: reject, because: {code: syntax-error, column: 31}}
  empty-brackets: {input: begin char c () end, expect: reject, because: {code: syntax-error, column: 15}}
  type-without-a-name: {input: begin char output "a" end, expect: reject, because: {code: syntax-error, column: 12}}
