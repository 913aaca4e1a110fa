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
productions:
  Block -> 'begin' Decls Stmts 'end': |
    Block.t = {"s-decls": Decls.t, "s-stmts": Stmts.t}
    condition distinct(Decls.t) else "a name is declared twice in this block"
  Decls -> ε: Decls.t = []
  Decls -> Decls1 'integer' Names ';': |
    Decls.t = Decls1.t ++ [{"s-id": name} | name in Names.t]
  Decls -> Decls1 'procedure' id Params ';' Stmt ';': |
    Decls.t = append(Decls1.t, {"s-id": id.text, "s-params": Params.t, "s-st": Stmt.t})
  Decls -> Decls1 'function' id Params ';' Stmt 'returns' Expr ';': |
    Decls.t = append(Decls1.t, {"s-id": id.text, "s-params": Params.t, "s-st": Stmt.t, "s-returns": Expr.t})
  Names -> id: Names.t = [id.text]
  Names -> Names1 ',' id: Names.t = append(Names1.t, id.text)
  Params -> '(' ')': Params.t = []
  Params -> '(' ParamList ')': |
    Params.t = ParamList.t
    condition distinct(ParamList.t) else "two parameters have the same name"
  ParamList -> Param: ParamList.t = [Param.t]
  ParamList -> ParamList1 ',' Param: ParamList.t = append(ParamList1.t, Param.t)
  Param -> id: |
    Param.t = {"s-id": id.text}
  Param -> 'value' id: |
    Param.t = {"s-id": id.text, "s-by-value": true}
  Stmts -> Stmt: Stmts.t = [Stmt.t]
  Stmts -> Stmts1 ';' Stmt: Stmts.t = append(Stmts1.t, Stmt.t)
  Stmt -> Block: Stmt.t = Block.t
  Stmt -> Call: Stmt.t = Call.t
  Stmt -> id ':=' Expr: |
    Stmt.t = {"s-lhs": id.text, "s-rhs": Expr.t}
  Stmt -> 'print' '(' Expr ')': |
    Stmt.t = {"s-print": Expr.t}
  Stmt -> 'if' Expr1 Relation Expr2 'then' Stmt1 'else' Stmt2: |
    Stmt.t = {"s-if": {"s-rand1": Expr1.t, "s-rator": Relation.t, "s-rand2": Expr2.t},
              "s-then": Stmt1.t, "s-else": Stmt2.t}
  Relation -> '=': Relation.t = '='
  Relation -> '<': Relation.t = '<'
  Call -> id '(' ')': |
    Call.t = {"s-callee": id.text, "s-args": [], "s-at": [id.line, id.column]}
  Call -> id '(' Args ')': |
    Call.t = {"s-callee": id.text, "s-args": Args.t, "s-at": [id.line, id.column]}
  Args -> Expr: Args.t = [Expr.t]
  Args -> Args1 ',' Expr: Args.t = append(Args1.t, Expr.t)
  Expr -> Expr1 '+' Expr2: |
    Expr.t = {"s-rand1": Expr1.t, "s-rator": '+', "s-rand2": Expr2.t}
  Expr -> Expr1 '-' Expr2: |
    Expr.t = {"s-rand1": Expr1.t, "s-rator": '-', "s-rand2": Expr2.t}
  Expr -> Expr1 '*' Expr2: |
    Expr.t = {"s-rand1": Expr1.t, "s-rator": '*', "s-rand2": Expr2.t}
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
