langspec: attribute-grammar
description: >
  Turns the text of an Eva program into the abstract program that eva-vdl.yaml runs. In the Vienna
  manner, the context conditions are not spread over the productions: they are functions of the
  abstract program, which carry a list of the enclosing levels of declarations, innermost first.
tokens:
  id: '[a-z]+'
  quoted: '"[a-z]*"'
functions:
  # The declaration that a name refers to, or null.
  find(name, levels): |
    levels = [] -> null
    here != []  -> head(here)
    otherwise   -> find(name, tail(levels))
    where here = [d | d in head(levels), d["s-name"] = name]
  type_of(e, levels): |
    "s-char" in e   -> "char"
    "s-string" in e -> "string"
    "s-head" in e   -> (type_of(e["s-head"], levels) = "string" -> "char", null)
    "s-tail" in e   -> (type_of(e["s-tail"], levels) = "string" -> "string", null)
    otherwise       -> find(e["s-var"], levels)["s-type"]
  no_clash(decs): length({d["s-name"] | d in decs}) = length(decs)
  good_declaration(d, levels): |
    "s-type" in d -> true
    otherwise     -> no_clash(d["s-params"]) and good(d["s-body"], [d["s-params"]] ++ levels)
  good_call(proc, args, levels): |
    "s-params" in proc and [p["s-type"] | p in proc["s-params"]] = [type_of(a, levels) | a in args]
  good(t, levels): |
    "s-input" in t  -> find(t["s-input"], levels)["s-type"] = "char"
    "s-output" in t -> type_of(t["s-output"], levels) != null
    "s-call" in t   -> good_call(find(t["s-call"], levels), t["s-args"], levels)
    "s-cons" in t   -> type_of(t["s-cons"], levels) = "char" and find(t["s-onto"], levels)["s-type"] = "string"
    "s-test" in t   -> left != null and left = type_of(t["s-right"], levels) and good(t["s-then"], levels)
    "s-decs" in t   -> no_clash(t["s-decs"])
                       and all([good_declaration(d, inner) | d in t["s-decs"]])
                       and good(t["s-body"], inner)
    otherwise       -> all([good(s, levels) | s in t])
    where left = type_of(t["s-left"], levels),
          inner = [t["s-decs"]] ++ levels
productions:
  Program -> Block: |
    Program.t = Block.t
    condition good(Block.t, []) else "a name is undeclared, declared twice, or used against its type"
  Block -> 'begin' Decls Stmts 'end': |
    Block.t = {"s-decs": Decls.t, "s-body": Stmts.t}

  Decls -> Decl: Decls.t = Decl.t
  Decls -> Decls1 Decl: Decls.t = Decls1.t ++ Decl.t
  Decl -> Vars: Decl.t = Vars.t
  Decl -> 'proc' id Params '=' Stmt: |
    Decl.t = [{"s-name": id.text, "s-params": Params.t, "s-body": Stmt.t}]
  Params -> ε: Params.t = []
  Params -> '(' Groups ')': Params.t = Groups.t
  Groups -> Vars: Groups.t = Vars.t
  Groups -> Groups1 ',' Vars: Groups.t = Groups1.t ++ Vars.t
  Vars -> Type id: |
    Vars.t = [{"s-name": id.text, "s-type": Type.t}]
  Vars -> Vars1 ',' id: Vars.t = append(Vars1.t, put(last(Vars1.t), "s-name", id.text))
  Type -> 'char': Type.t = "char"
  Type -> 'string': Type.t = "string"

  Stmts -> Stmt: Stmts.t = [Stmt.t]
  Stmts -> Stmts1 Stmt: Stmts.t = append(Stmts1.t, Stmt.t)
  Stmt -> 'input' id: |
    Stmt.t = {"s-input": id.text}
  Stmt -> 'output' Expr: |
    Stmt.t = {"s-output": Expr.t}
  Stmt -> 'call' id Args: |
    Stmt.t = {"s-call": id.text, "s-args": Args.t}
  Stmt -> 'cons' Expr ',' id: |
    Stmt.t = {"s-cons": Expr.t, "s-onto": id.text}
  Stmt -> Test Expr1 ',' Expr2 ':' Stmt1: |
    Stmt.t = {"s-test": Test.t, "s-left": Expr1.t, "s-right": Expr2.t, "s-then": Stmt1.t}
  Stmt -> '(' Stmts ')': Stmt.t = Stmts.t
  Stmt -> Block: Stmt.t = Block.t
  Test -> 'eq': Test.t = "eq"
  Test -> 'neq': Test.t = "neq"
  Args -> ε: Args.t = []
  Args -> '(' Exprs ')': Args.t = Exprs.t
  Exprs -> Expr: Exprs.t = [Expr.t]
  Exprs -> Exprs1 ',' Expr: Exprs.t = append(Exprs1.t, Expr.t)

  Expr -> id: |
    Expr.t = {"s-var": id.text}
  Expr -> quoted: |
    Expr.t = if length(letters) = 1 then {"s-char": letters} else {"s-string": letters}
      where letters = trim(quoted.text, '"')
  Expr -> 'space': |
    Expr.t = {"s-char": " "}
  Expr -> 'head' Expr1: |
    Expr.t = {"s-head": Expr1.t}
  Expr -> 'tail' Expr1: |
    Expr.t = {"s-tail": Expr1.t}
examples:
  least:
    input: begin char c input c end
    result: {s-decs: [{s-name: c, s-type: char}], s-body: [{s-input: c}]}
  procedure:
    input: begin proc p (string s) = output head s call p ("ab") end
    result:
      s-decs: [{s-name: p, s-params: [{s-name: s, s-type: string}], s-body: {s-output: {s-head: {s-var: s}}}}]
      s-body: [{s-call: p, s-args: [{s-string: ab}]}]
  undeclared: {input: begin char c input d end, expect: reject, because: "a name is undeclared, declared twice, or used against its type"}
