# What the book's scanner, parser and resolver do. The result is the syntax tree that lox.yaml runs.
langspec: attribute-grammar
description: The front end of Lox, the language of Robert Nystrom's Crafting Interpreters.

tokens:
  name: {pattern: '[A-Za-z_][A-Za-z0-9_]*', called: a name}
  number: {pattern: '[0-9]+(\.[0-9]+)?', called: a number}
  string: {from: '"', to: '"', called: a string}
skip: ['[ \t\r\n]+', '//.*']

# From the loosest to the tightest.
precedence:
  - right: ['=']
  - left: ['or']
  - left: ['and']
  - left: ['==', '!=']
  - left: ['<', '<=', '>', '>=']
  - left: ['+', '-']
  - left: ['*', '/']
  - right: ['!']
  - left: ['(', '.']
  # An else belongs to the nearest if.
  - right: [')', 'else']

# The resolver's state is handed down the tree:
#   function   the kind of the innermost one: "none", "function" or "initializer"
#   class      the kind of the innermost one: "none", "class" or "subclass"
#   undefined  the local variable whose initializer this is, or null
copy: [tree, function, class, undefined]
# The names that the innermost scope has declared go from left to right. They are
# null at the top level, where a name may be declared again.
thread: {before: after}

functions:
  literal(value): {op: "literal", value: value}
  nil(): 'literal({kind: "nil"})'
  either(tree, default): if tree = null then default else tree
  variable(name, place): {op: "variable", name: name, place: place}

productions:
  Program -> Declaration*: |
    Program.tree = Declaration.tree
    Declaration.function = "none"; Declaration.class = "none"
    Declaration.undefined = null; Declaration.before = null

  # Declarations

  Declaration -> Class | Var | Statement:
  Declaration -> 'fun' NewName Function: |
    Declaration.tree = merge(NewName.tree, {op: "fun", code: Function.tree})
    Function.function = "function"
  Class -> 'class' NewName ('<' super=name)? '{' Method* '}': |
    let parent = if super.text = null then literal(null) else variable(super.text, super.place)
    Class.tree = merge(NewName.tree, {op: "class", super: parent, methods: Method.tree})
    Method.class = if super.text = null then "class" else "subclass"
    condition super.text != NewName.text at super else "A class can't inherit from itself."
  Var -> 'var' NewName ('=' Expression)? ';': |
    Var.tree = merge(NewName.tree, {op: "var", value: either(Expression.tree, nil)})
    Expression.undefined = if Var.before = null then null else NewName.text

  # Every name that is declared, a parameter too, comes through here.
  NewName -> name: |
    let global = NewName.before = null
    NewName.tree = {name: name.text, global: global}
    NewName.after = if global then null else union(NewName.before, {name.text})
    condition global or name.text not in NewName.before else "Already a variable with this name in this scope."

  Method -> name Function: |
    Method.tree = {name: name.text, code: Function.tree}
    Function.function = if name.text = "init" then "initializer" else "function"
  # The parameters and the body are one scope: it starts empty, and leaves the outer one as it was.
  Function -> '(' {NewName ','}* ')' '{' Declaration* '}': |
    Function.tree = {parameters: NewName.text, body: Declaration.tree, initializer: Function.function = "initializer"}
    NewName.before = {}; Function.after = Function.before
    condition length(NewName.text) <= 255 at NewName.place[256] else "Can't have more than 255 parameters."

  # Statements

  Statement -> Expression ';':
  Statement -> 'print' Expression ';': |
    Statement.tree = {op: "print", value: Expression.tree}
  Statement -> '{' Declaration* '}': |
    Statement.tree = {op: "block", body: Declaration.tree}
    Declaration.before = {}; Statement.after = Statement.before
  Statement -> 'if' '(' Expression ')' yes=Statement ('else' no=Statement)?: |
    Statement.tree = {op: "if", test: Expression.tree, yes: yes.tree, no: either(no.tree, nil)}
  Statement -> 'while' '(' Expression ')' body=Statement: |
    Statement.tree = {op: "while", test: Expression.tree, body: [body.tree]}
  # A for loop is sugar for a block with a while loop in it.
  Statement -> 'for' '(' (Var | start=Expression? ';') test=Expression? ';' step=Expression? ')' body=Statement: |
    let loop = {op: "while", test: either(test.tree, literal(true)), body: [body.tree, either(step.tree, nil)]}
    Statement.tree = {op: "block", body: [either(Var.tree, either(start.tree, nil)), loop]}
    Var.before = {}; Statement.after = Statement.before
  Statement -> 'return' Expression? ';': |
    Statement.tree = {op: "return", value: either(Expression.tree, nil)}
    condition Statement.function != "none" else "Can't return from top-level code."
    condition Statement.function != "initializer" or Expression.tree = null else "Can't return a value from an initializer."

  # Expressions. Those that can fail keep the place of the token that the error is reported at.

  # The target is parsed as an expression, and then turned into an assignment.
  Expression -> target=Expression equals='=' value=Expression: |
    let variable = target.tree.op = "variable"
    Expression.tree = merge(target.tree, {op: if variable then "assign" else "set", value: value.tree})
    target.undefined = if variable then null else Expression.undefined
    condition variable or target.tree.op = "get" at equals else "Invalid assignment target."
  Expression -> left=Expression op=('or' | 'and') right=Expression: |
    Expression.tree = {op: "logical", operator: op.text, left: left.tree, right: right.tree}
  Expression -> left=Expression op=('==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/') right=Expression: |
    Expression.tree = {op: "binary", operator: op.text, left: left.tree, right: right.tree, place: op.place}
  Expression -> op=('!' | '-') right=Expression %prec '!': |
    Expression.tree = {op: "unary", operator: op.text, right: right.tree, place: op.place}
  Expression -> callee=Expression '(' {argument=Expression ','}* close=')': |
    Expression.tree = {op: "call", callee: callee.tree, arguments: argument.tree, place: close.place}
    condition length(argument.tree) <= 255 at argument.place[256] else "Can't have more than 255 arguments."
  Expression -> object=Expression '.' name: |
    Expression.tree = {op: "get", object: object.tree, name: name.text, place: name.place}
  Expression -> '(' inner=Expression ')': |
    Expression.tree = {op: "grouping", value: inner.tree}
  Expression -> name: |
    Expression.tree = variable(name.text, name.place)
    condition name.text != Expression.undefined else "Can't read local variable in its own initializer."
  Expression -> 'this': |
    Expression.tree = {op: "this"}
    condition Expression.class != "none" else "Can't use 'this' outside of a class."
  Expression -> 'super' '.' name: |
    Expression.tree = {op: "super", name: name.text, place: name.place}
    condition Expression.class != "none" else "Can't use 'super' outside of a class."
    condition Expression.class != "class" else "Can't use 'super' in a class with no superclass."
  Expression -> number: Expression.tree = literal(float(number.text))
  Expression -> string: Expression.tree = literal(trim(string.text, '"'))
  Expression -> truth=('true' | 'false'): Expression.tree = literal(truth.text = "true")
  Expression -> 'nil': Expression.tree = nil

# The examples of lox.yaml try the conditions, but for the two limits.
record: nothing
examples:
  tree:
    input: print -a;
    result:
      - op: print
        value: {op: unary, operator: "-", place: {line: 1, column: 7}, right: {op: variable, name: a, place: {line: 1, column: 8}}}
  unclosed-string: {input: 'print "Hello;', expect: reject, because: {message: a string that is not closed, column: 7}}
  too-many-parameters:
    file: limits/parameters.lox
    expect: reject
    because: {message: more than 255 parameters, line: 18}
  too-many-arguments:
    file: limits/arguments.lox
    expect: reject
    because: {message: more than 255 arguments, line: 18}
