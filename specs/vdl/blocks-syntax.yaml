langspec: attribute-grammar
description: |
  The translator of blocks.yaml and functions.yaml: it turns the text of an ALGOL-like
  program into an abstract program, and refuses a name declared twice in one block or
  one list of parameters.
tokens:
  id: '[A-Za-z]+'
  num: '[0-9]+'
precedence:
  - left: ['+', '-']
  - left: ['*']
functions:
  distinct(declared): 'length({d["s-id"] | d in declared}) = length(declared)'
collect: {declared: list}
productions:
  Block -> 'begin' Decls {Stmt ';'}+ 'end': |
    Block.t = {"s-decls": Decls.declared, "s-stmts": Stmt.t}
    condition distinct(Decls.declared) else "a name is declared twice in this block"
  Decls -> (Decl ';')*:
  Decl -> 'integer' {id ','}+: |
    Decl.declared = [{"s-id": name} | name in id.text]
  Decl -> 'procedure' id Params ';' Stmt: |
    Decl.declared = [{"s-id": id.text, "s-params": Params.t, "s-st": Stmt.t}]
  Decl -> 'function' id Params ';' Stmt 'returns' Expr: |
    Decl.declared = [{"s-id": id.text, "s-params": Params.t, "s-st": Stmt.t, "s-returns": Expr.t}]
  Params -> '(' {Param ','}* ')': |
    Params.t = Param.t
    condition distinct(Param.t) else "two parameters have the same name"
  Param -> id: |
    Param.t = {"s-id": id.text}
  Param -> 'value' id: |
    Param.t = {"s-id": id.text, "s-by-value": true}
  Stmt -> Block: Stmt.t = Block.t
  Stmt -> Call: Stmt.t = Call.t
  Stmt -> id ':=' Expr: |
    Stmt.t = {"s-lhs": id.text, "s-rhs": Expr.t}
  Stmt -> 'print' '(' Expr ')': |
    Stmt.t = {"s-print": Expr.t}
  Stmt -> 'if' Expr1 op=('=' | '<') Expr2 'then' Stmt1 'else' Stmt2: |
    Stmt.t = {"s-if": {"s-rand1": Expr1.t, "s-rator": op.text, "s-rand2": Expr2.t},
              "s-then": Stmt1.t, "s-else": Stmt2.t}
  Call -> id '(' {Expr ','}* ')': |
    Call.t = {"s-callee": id.text, "s-args": Expr.t, "s-at": [id.line, id.column]}
  Expr -> Expr1 op=('+' | '-' | '*') Expr2: |
    Expr.t = {"s-rand1": Expr1.t, "s-rator": op.text, "s-rand2": Expr2.t}
  Expr -> '(' Expr1 ')': Expr.t = Expr1.t
  Expr -> Call: Expr.t = Call.t
  Expr -> id: Expr.t = id.text
  Expr -> num: Expr.t = number(num.text)
examples:
  assignment:
    input: begin integer a; a := 1 end
    result:
      s-decls: [{s-id: a}]
      s-stmts: [{s-lhs: a, s-rhs: 1}]
  declared-twice: {input: "begin integer a, a; a := 1 end", expect: reject, because: a name is declared twice in this block}
  same-parameter: {input: "begin procedure P(x, x); print(x); print(1) end", expect: reject, because: two parameters have the same name}
  no-statement: {input: begin integer a; end, expect: reject, because: {code: syntax-error, column: 18}}
