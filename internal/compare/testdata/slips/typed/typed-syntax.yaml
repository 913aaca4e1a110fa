langspec: attribute-grammar
description: The syntax and the types of a small language in the style of Pascal, and its translation for typed.yaml.
tokens:
  id: '[a-z][a-z0-9]*'
  num: '[0-9]+'
skip: '\s+|\{[^}]*\}'
copy: [env, t, loop]
functions:
  bind(env, decs): |
    mu(env; {<d.name: d> | d in decs})
  distinct(decs): length({d.name | d in decs}) = length(decs)
  binary(how, a, b): {op: "binary", how: how, left: a, right: b}
  matches(params, args): |
    length(params) = length(args) and length([i | i in 1..length(args), not suits(params[i], args[i])]) = 0
  suits(param, arg): param.type = arg.type and (not param.byref or arg.t.op in ["name", "index"])
productions:
  Program -> 'program' Block '.': Block.env = null
  Block -> Vars Routines 'begin' Stmts 'end': |
    Block.t = {vars: Vars.decs, routines: Routines.t, body: Stmts.t}
    Routines.env = bind(Block.env, Vars.decs ++ Routines.decs)
    Stmts.env = bind(Block.env, Vars.decs ++ Routines.decs)
    Stmts.loop = false
    condition distinct(Vars.decs ++ Routines.decs) else "a name is declared twice"
  Vars -> ε: Vars.decs = []
  Vars -> Vars1 'var' id ':' Type ';': |
    Vars.decs = append(Vars1.decs, {name: id.text, kind: "variable", type: Type.type, size: Type.size})
  Type -> Simple: Type.type = Simple.type; Type.size = null
  Type -> 'array' num: Type.type = "array"; Type.size = number(num.text); condition Type.size > 0 and Type.size <= 100
  Simple -> 'integer': Simple.type = "integer"
  Simple -> 'boolean': Simple.type = "boolean"
  Routines -> ε: Routines.decs = []; Routines.t = []
  Routines -> Routines1 Routine ';': |
    Routines.decs = append(Routines1.decs, Routine.dec)
    Routines.t = append(Routines1.t, Routine.t)
  Routine -> 'procedure' id '(' Params ')' Block: |
    Routine.dec = {name: id.text, kind: "procedure", params: Params.decs}
    Routine.t = {name: id.text, params: Params.decs, block: Block.t}
    Block.env = bind(Routine.env, Params.decs)
    condition distinct(Params.decs) else "two parameters have one name"
  Routine -> 'function' id '(' Params ')' ':' Simple '=' Expr: |
    Routine.dec = {name: id.text, kind: "function", params: Params.decs, type: Simple.type}
    Routine.t = {name: id.text, params: Params.decs, value: Expr.t}
    Expr.env = bind(Routine.env, Params.decs)
    condition distinct(Params.decs) else "two parameters have one name"
    condition Expr.type = Simple.type else "the result has another type"
  Params -> ε: Params.decs = []
  Params -> ParamList: Params.decs = ParamList.decs
  ParamList -> Param: ParamList.decs = [Param.dec]
  ParamList -> Param ';' ParamList1: ParamList.decs = cons(Param.dec, ParamList1.decs)
  Param -> id ':' Simple: |
    Param.dec = {name: id.text, kind: "variable", type: Simple.type, byref: false}
  Param -> 'var' id ':' Simple: |
    Param.dec = {name: id.text, kind: "variable", type: Simple.type, byref: true}

  Stmts -> Stmt: Stmts.t = [Stmt.t]
  Stmts -> Stmt ';' Stmts1: Stmts.t = cons(Stmt.t, Stmts1.t)
  Stmt -> 'skip': |
    Stmt.t = {op: "skip"}
  Stmt -> Place ':=' Expr: |
    Stmt.t = {op: "assign", place: Place.t, value: Expr.t}
    condition Place.type = Expr.type else "the value has another type"
  Stmt -> 'write' '(' Expr ')': |
    Stmt.t = {op: "write", value: Expr.t}
  Stmt -> 'if' Expr 'then' Stmts1 'else' Stmts2 'fi': |
    Stmt.t = {op: "if", test: Expr.t, yes: Stmts1.t, no: Stmts2.t}
    condition Expr.type = "boolean"
  Stmt -> 'while' Expr 'do' Stmts 'od': |
    Stmt.t = {op: "while", test: Expr.t, body: Stmts.t}
    Stmts.loop = true
    condition Expr.type = "boolean"
  Stmt -> 'repeat' Stmts 'until' Expr: |
    Stmt.t = {op: "repeat", test: Expr.t, body: Stmts.t}
    condition Expr.type = "boolean"
  Stmt -> 'for' Place ':=' Expr1 'to' Expr2 'do' Stmts 'od': |
    Stmt.t = {op: "for", place: Place.t, from: Expr1.t, to: Expr2.t, body: Stmts.t}
    condition Place.type = "integer" and Expr1.type = "integer" and Expr2.type = "integer"
  Stmt -> 'exit': |
    Stmt.t = {op: "exit"}
    condition Stmt.loop else "exit is outside a while loop"
  Stmt -> id '(' Args ')': |
    Stmt.t = {op: "call", name: id.text, args: [a.t | a in Args.args]}
    condition Stmt.env[id.text].kind = "procedure" and matches(Stmt.env[id.text].params, Args.args)
  Args -> ε: Args.args = []
  Args -> ArgList: Args.args = ArgList.args
  ArgList -> Expr: |
    ArgList.args = [{t: Expr.t, type: Expr.type}]
  ArgList -> ArgList1 ',' Expr: |
    ArgList.args = append(ArgList1.args, {t: Expr.t, type: Expr.type})

  Place -> id: |
    Place.t = {op: "name", name: id.text}
    Place.type = Place.env[id.text].type
    condition Place.env[id.text].kind = "variable" and Place.type != "array" else id.text ++ " is no simple variable"
  Place -> id '[' Expr ']': |
    Place.t = {op: "index", name: id.text, index: Expr.t}
    Place.type = "integer"
    condition Place.env[id.text].type = "array" and Expr.type = "integer"
  Expr -> Both: Expr.type = Both.type
  Expr -> Expr1 'or' Both: |
    Expr.t = {op: "or", left: Expr1.t, right: Both.t}
    Expr.type = "boolean"
    condition Expr1.type = "boolean" and Both.type = "boolean"
  Both -> Test: Both.type = Test.type
  Both -> Both1 'and' Test: |
    Both.t = {op: "and", left: Both1.t, right: Test.t}
    Both.type = "boolean"
    condition Both1.type = "boolean" and Test.type = "boolean"
  Test -> Sum: Test.type = Sum.type
  Test -> Sum1 '=' Sum2: |
    Test.t = binary("=", Sum1.t, Sum2.t)
    Test.type = "boolean"
    condition Sum1.type = Sum2.type
  Test -> Sum1 '<' Sum2: |
    Test.t = binary("<", Sum1.t, Sum2.t)
    Test.type = "boolean"
    condition Sum1.type = "integer" and Sum2.type = "integer"
  Sum -> Term: Sum.type = Term.type
  Sum -> Sum1 Adding Term: |
    Sum.t = binary(Adding.how, Sum1.t, Term.t)
    Sum.type = "integer"
    condition Sum1.type = "integer" and Term.type = "integer"
  Adding -> '+': Adding.how = "+"
  Adding -> '-': Adding.how = "-"
  Term -> Factor: Term.type = Factor.type
  Term -> Term1 Multiplying Factor: |
    Term.t = binary(Multiplying.how, Term1.t, Factor.t)
    Term.type = "integer"
    condition Term1.type = "integer" and Factor.type = "integer"
  Multiplying -> '*': Multiplying.how = "*"
  Multiplying -> 'div': Multiplying.how = "div"
  Multiplying -> 'mod': Multiplying.how = "mod"
  Factor -> Place: Factor.type = Place.type
  Factor -> num: |
    Factor.t = {op: "const", value: number(num.text)}
    Factor.type = "integer"
  Factor -> 'true': |
    Factor.t = {op: "const", value: true}
    Factor.type = "boolean"
  Factor -> 'false': |
    Factor.t = {op: "const", value: false}
    Factor.type = "boolean"
  Factor -> 'not' Factor1: |
    Factor.t = {op: "not", value: Factor1.t}
    Factor.type = "boolean"
    condition Factor1.type = "boolean"
  Factor -> '(' Expr ')': |
    Factor.t = {op: "group", value: Expr.t}
    Factor.type = Expr.type
  Factor -> id '(' Args ')': |
    Factor.t = {op: "call", name: id.text, args: [a.t | a in Args.args]}
    Factor.type = Factor.env[id.text].type
    condition Factor.env[id.text].kind = "function" and matches(Factor.env[id.text].params, Args.args)
