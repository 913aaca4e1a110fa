langspec: attribute-grammar
description: |
  The syntax and static checks of Niklaus Wirth's Oberon-0. The result is the abstract program that oberon-0.yaml runs.
include: [expressions.yaml]
require: [lalr1, well-defined]
record: nothing

# Each declaration adds to the scope that the ones before it have made.
thread: {before: after}
collect: {procedures: list}

functions:
  universe(): |
    {names: {INTEGER: {class: "type", type: "INTEGER"},
             BOOLEAN: {class: "type", type: "BOOLEAN"},
             TRUE: {class: "constant", type: "BOOLEAN", code: constant(true)},
             FALSE: {class: "constant", type: "BOOLEAN", code: constant(false)},
             Write: {class: "procedure", id: "Write", parameters: [{type: "INTEGER", isVar: false}]}},
     local: {}, variables: []}
  enter(scope): '{names: scope.names, local: {}, variables: []}'
  declare(scope, name, meaning): |
    merge(scope, {names: put(scope.names, name, meaning), local: scope.local ∪ {name}})
  # A variable is known by the place of its declaration.
  declareVariables(scope, variables): |
    variables = [] -> scope
    otherwise      -> declareVariables(put(declared, "variables", append(scope.variables, v)), tail(variables))
    where v = head(variables),
          declared = declare(scope, v.name, {class: "variable", type: v.type, code: {op: "variable", id: v.id}})
  isVariable(code): code.op in ["variable", "field", "element"]

productions:
  Module -> 'MODULE' name=ident ';' Block last=ident '.': |
    Block.before = universe()
    Module.program = {main: Block.code, procedures: {[p.id]: p.block | p in Block.procedures}}
    condition last.text = name.text at last else "the module is called " ++ name.text

  Block -> Declarations ('BEGIN' Statements)? 'END': |
    Statements.scope = Declarations.after
    Block.code = {variables: Declarations.after.variables, body: if Statements.code = null then [] else Statements.code}

  Declarations -> ('CONST' Constant*)? ('TYPE' NamedType*)? ('VAR' (Variables ';')*)? Procedure*: |
    Variables.isVar = false

  Constant -> New '=' Expression ';': |
    Expression.scope = Constant.before
    Constant.after = declare(Constant.before, New.text, {class: "constant", type: Expression.type, code: Expression.code})
    condition Expression.code = null or Expression.code.op = "constant" at Expression else "the value is not constant"

  NamedType -> New '=' Type ';': |
    Type.scope = NamedType.before
    NamedType.after = declare(NamedType.before, New.text, {class: "type", type: Type.type})

  Variables -> {New ','}+ ':' Type: |
    let variables = [{name: New.text[i], id: New.place[i], type: Type.type, isVar: Variables.isVar} | i in 1..length(New.text)]
    Type.scope = Variables.before
    Variables.after = declareVariables(Variables.before, variables)

  New -> ident: |
    New.after = put(New.before, "local", New.before.local ∪ {ident.text})
    condition ident.text not in New.before.local else ident.text ++ " is declared twice"

  # Two arrays or records have the same type only if it was written at the same place.
  Type -> ident: |
    let meaning = Type.scope.names[ident.text]
    Type.type = if meaning.class = "type" then meaning.type else null
    condition meaning.class = "type" else ident.text ++ " is not a type"
  Type -> 'ARRAY' length=Expression 'OF' element=Type: |
    Type.type = {id: Type.place, length: length.code.value, element: element.type}
    condition length.type = "INTEGER" and length.code.op = "constant" and length.code.value > 0 at length
      else "the length must be a positive constant"
  Type -> 'RECORD' {Fields ';'}+ 'END': |
    let fields = concat(Fields.list)
    Type.type = {id: Type.place, fields: {[f.name]: f.type | f in fields}}
    condition size({f.name | f in fields}) = size(fields) else "two fields have the same name"
  Fields -> ε: Fields.list = []
  Fields -> {ident ','}+ ':' Type: |
    Fields.list = [{name: name, type: Type.type} | name in ident.text]

  # A procedure is visible in its own block, so it may call itself.
  Procedure -> 'PROCEDURE' New ('(' {Section ';'}* ')')? ';' Block last=ident ';': |
    let parameters = if Section.after = null or Section.after = [] then [] else last(Section.after).variables
    let meaning = {class: "procedure", id: New.place, parameters: parameters}
    let inner = if parameters = [] then enter(Procedure.before) else last(Section.after)
    Section.before = enter(Procedure.before)
    Block.before = if New.text in inner.local then inner else put(inner, "names", put(inner.names, New.text, meaning))
    Procedure.after = declare(Procedure.before, New.text, meaning)
    Procedure.procedures = cons({id: New.place, block: Block.code}, Block.procedures)
    condition last.text = New.text at last else "the procedure is called " ++ New.text
  Section -> var='VAR'? Variables: Variables.isVar = var.text != null

  Statements -> {Statement? ';'}+: Statements.code = [s | s in Statement.code, s != null]
  Statement -> Designator ':=' Expression: |
    Statement.code = {op: "assign", target: Designator.code, source: Expression.code}
    condition Designator.code.op != "constant" at Designator else Designator.text ++ " is a constant"
    condition fits(Designator.type, Expression.type) at ':=' else "the two sides have different types"
  Statement -> ident ('(' {Expression ','}* ')')?: |
    let meaning = Statement.scope.names[ident.text]
    let formals = meaning.parameters
    let actuals = if Expression.code = null then [] else Expression.code
    let pairs = 1..min(length(formals), length(actuals))
    let misfits = [Expression.place[i] | i in pairs, not fits(formals[i].type, Expression.type[i])]
    let values = [Expression.place[i] | i in pairs, formals[i].isVar, not isVariable(actuals[i])]
    Statement.code = {op: "call", id: meaning.id, arguments: actuals}
    condition formals != null at ident else ident.text ++ " is not a procedure"
    condition formals = null or length(actuals) = length(formals) else "the number of arguments must be " ++ text(length(formals))
    condition misfits = [] at head(misfits) else "the argument has the wrong type"
    condition values = [] at head(values) else "a VAR parameter needs a variable"
  Statement -> 'IF' {Branch 'ELSIF'}+ ('ELSE' Statements)? 'END': |
    Statement.code = {op: "if", branches: Branch.code, otherwise: Statements.code}
  Statement -> 'WHILE' Test 'DO' Statements 'END': |
    Statement.code = {op: "while", test: Test.code, body: Statements.code}
  Branch -> Test 'THEN' Statements: |
    Branch.code = {test: Test.code, body: Statements.code}
  Test -> Expression: condition fits(Expression.type, "BOOLEAN") else "the test must be a BOOLEAN"

result: Module.program

examples:
  empty: {input: MODULE M; END M., result: {main: {variables: [], body: []}}}
  constants-are-folded:
    input: MODULE M; CONST n = 2 + 3 * 4; BEGIN Write(-n) END M.
    result: {main: {variables: [], body: [{op: call, id: Write, arguments: [{op: constant, value: -14}]}]}}
  local-name-outside:
    input: 'MODULE M; PROCEDURE P; VAR x: INTEGER; END P; BEGIN x := 1 END M.'
    expect: reject
    because: x is not declared
  call-before-declaration:
    input: MODULE M; PROCEDURE P; BEGIN Q END P; PROCEDURE Q; END Q; END M.
    expect: reject
    because: Q is not a procedure
