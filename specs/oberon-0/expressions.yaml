langspec: attribute-grammar
part: true
description: The words and expressions of Oberon-0, with their types. A part of oberon-0-syntax.yaml.

fragments: {letter: '[A-Za-z]', digit: '[0-9]'}
tokens:
  ident: {pattern: '{letter}({letter}|{digit})*', called: a name}
  integer: {pattern: '{digit}+', called: a number}
skip: ['\s+', {from: '(*', to: '*)', nested: true}]

# `scope.names` gives the meaning of each visible name. A phrase with a mistake has the type null, which fits
# every other, so that one mistake gets one message.
copy: [scope, type, code]

functions:
  fits(a, b): a = null or b = null or a = b
  isBasic(type): type in [null, "INTEGER", "BOOLEAN"]
  operandType(op): op in ["&", "OR", "~"] -> "BOOLEAN", "INTEGER"
  constant(value): '{op: "constant", value: value}'

  # An operation on constants is a constant, unless it divides by zero.
  operation(op, a, b, place): |
    a.op = "constant" and b.op = "constant" and not (op in ["DIV", "MOD"] and b.value = 0)
              -> constant(apply(op, a.value, b.value))
    otherwise -> {op: op, left: a, right: b, place: place}

  apply(op, a, b): |
    op = "+"   -> wrap(a + b, 32)
    op = "-"   -> wrap(a - b, 32)
    op = "*"   -> wrap(a * b, 32)
    op = "DIV" -> wrap(a div b, 32)
    op = "MOD" -> a mod b
    op = "&"   -> a and b
    op = "OR"  -> a or b
    op = "="   -> a = b
    op = "#"   -> a != b
    op = "<"   -> a < b
    op = "<="  -> a <= b
    op = ">"   -> a > b
    op = ">="  -> a >= b

productions:
  Expression -> Sum:
  Expression -> left=Sum op=('=' | '#' | '<' | '<=' | '>' | '>=') right=Sum: |
    let type = if op.text in ["=", "#"] and isBasic(left.type) then left.type else "INTEGER"
    let isSound = fits(left.type, type) and fits(right.type, type)
    Expression.type = "BOOLEAN"
    Expression.code = if isSound then operation(op.text, left.code, right.code, op.place) else null
    condition isSound at op else "these operands cannot be compared"

  Sum -> Term:
  Sum -> sign=('+' | '-') Term: |
    Sum.type = "INTEGER"
    Sum.code = if Term.type = "INTEGER" then operation(sign.text, constant(0), Term.code, sign.place) else null
    condition fits(Term.type, "INTEGER") at sign else "a sign needs an INTEGER"
  Sum -> left=Sum op=('+' | '-' | 'OR') right=Term: |
    let isSound = fits(left.type, Sum.type) and fits(right.type, Sum.type)
    Sum.type = operandType(op.text)
    Sum.code = if isSound then operation(op.text, left.code, right.code, op.place) else null
    condition isSound at op else op.text ++ " needs operands of type " ++ Sum.type

  Term -> Factor:
  Term -> left=Term op=('*' | 'DIV' | 'MOD' | '&') right=Factor: |
    let isSound = fits(left.type, Term.type) and fits(right.type, Term.type)
    Term.type = operandType(op.text)
    Term.code = if isSound then operation(op.text, left.code, right.code, op.place) else null
    condition isSound at op else op.text ++ " needs operands of type " ++ Term.type

  Factor -> Designator | '(' Expression ')':
  Factor -> integer: |
    Factor.type = "INTEGER"
    Factor.code = constant(number(integer.text))
    condition number(integer.text) < 2 ^ 31 else "the number is too large"
  Factor -> '~' operand=Factor: |
    Factor.type = "BOOLEAN"
    Factor.code = operation("=", operand.code, constant(false), null)
    condition fits(operand.type, "BOOLEAN") at '~' else "~ needs a BOOLEAN"

  Designator -> ident: |
    let meaning = Designator.scope.names[ident.text]
    let isValue = meaning.class in ["constant", "variable"]
    Designator.type = if isValue then meaning.type else null
    Designator.code = meaning.code
    condition isValue else ident.text ++ (if meaning = null then " is not declared" else " is a " ++ meaning.class)
  Designator -> record=Designator '.' ident: |
    Designator.type = if isBasic(record.type) then null else record.type.fields[ident.text]
    Designator.code = {op: "field", record: record.code, name: ident.text}
    condition record.type = null or Designator.type != null at ident else record.text ++ " has no field " ++ ident.text
  Designator -> array=Designator '[' index=Expression ']': |
    Designator.type = if isBasic(array.type) then null else array.type.element
    Designator.code = {op: "element", array: array.code, index: index.code, length: array.type.length, place: index.place}
    condition array.type = null or Designator.type != null at array else array.text ++ " is not an array"
    condition fits(index.type, "INTEGER") at index else "an index must be an INTEGER"
