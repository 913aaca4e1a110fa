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
  Decls: {inh: [env], syn: [decs]}
  Decl: {inh: [env], syn: [decs]}
  Params: {syn: [decs]}
  Vars: {syn: [decs]}
  Names: {syn: [names]}
  Stmts: {inh: [env]}
  Stmt: {inh: [env]}
  Args: {inh: [env], syn: [types]}
  Expr: {inh: [env], syn: [type]}
  Name: {inh: [env], syn: [type]}
copy: [env]
functions:
  extend(env, decs): |
    mu(env; {<d.name: d.type> | d in decs})
  distinct(decs): length({d.name | d in decs}) = length(decs)
  # An undeclared name has the type null. It is reported once, where it stands.
  fits(type, wanted): type = wanted or type = null or wanted = null
productions:
  Program -> Block: Block.env = null
  Block -> 'begin' Decls Stmts 'end': |
    Decls.env = extend(Block.env, Decls.decs)
    Stmts.env = extend(Block.env, Decls.decs)
    condition distinct(Decls.decs) else "a name is declared twice in this block"

  Decls -> Decl: Decls.decs = Decl.decs
  Decls -> Decls1 Decl: Decls.decs = Decls1.decs ++ Decl.decs
  Decl -> Vars: Decl.decs = Vars.decs
  Decl -> 'proc' id '=' Stmt: |
    Decl.decs = [{name: id.text, type: []}]
  Decl -> 'proc' id '(' Params ')' '=' Stmt: |
    Decl.decs = [{name: id.text, type: [p.type | p in Params.decs]}]
    Stmt.env = extend(Decl.env, Params.decs)
    condition distinct(Params.decs) else "two parameters have one name"
  Params -> Vars: Params.decs = Vars.decs
  Params -> Params1 ',' Vars: Params.decs = Params1.decs ++ Vars.decs
  Vars -> 'char' Names: |
    Vars.decs = [{name: n, type: "char"} | n in Names.names]
  Vars -> 'string' Names: |
    Vars.decs = [{name: n, type: "string"} | n in Names.names]
  Names -> id: Names.names = [id.text]
  Names -> Names1 ',' id: Names.names = append(Names1.names, id.text)

  Stmts -> Stmt:
  Stmts -> Stmts1 Stmt:
  Stmt -> 'input' Name: condition fits(Name.type, "char") else "input needs a char variable"
  Stmt -> 'output' Expr:
  Stmt -> 'call' Name: condition fits(Name.type, []) else "this is no procedure without parameters"
  Stmt -> 'call' Name '(' Args ')': |
    condition fits(Name.type, Args.types) or null in Args.types else "this is no procedure that takes " ++ join(Args.types, ", ")
  Stmt -> 'cons' Expr ',' Name: |
    condition fits(Expr.type, "char") else "cons needs a char to put in front"
    condition fits(Name.type, "string") else "cons needs a string variable"
  Stmt -> Test Expr1 ',' Expr2 ':' Stmt1: |
    condition fits(Expr1.type, Expr2.type) else "a char is compared with a string"
  Stmt -> '(' Stmts ')':
  Stmt -> Block:
  Test -> 'eq':
  Test -> 'neq':
  Args -> Expr: Args.types = [Expr.type]
  Args -> Args1 ',' Expr: Args.types = append(Args1.types, Expr.type)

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
