langspec: attribute-grammar
description: The syntax of a stack language in the style of Forth. Most words are names that only the machine knows.
tokens:
  num: '-?[0-9]+'
  word: '[a-z][a-z0-9]*'
  sign: '[-+*/<=@!.]|>r|r>'
skip: '\s+|\\[^\n]*'
copy: [t]
productions:
  Program -> ε: Program.t = []
  Program -> Program1 Item: Program.t = append(Program1.t, Item.t)
  Item -> Step:
  Item -> ':' word Steps ';': |
    Item.t = {op: "define", name: word.text, body: Steps.t}
  Item -> 'variable' word: |
    Item.t = {op: "variable", name: word.text}
  Item -> 'constant' word: |
    Item.t = {op: "constant", name: word.text}
  Steps -> ε: Steps.t = []
  Steps -> Step Steps1: Steps.t = cons(Step.t, Steps1.t)
  Step -> num: |
    Step.t = {op: "push", value: number(num.text)}
  Step -> word: |
    Step.t = {op: "word", name: word.text}
  Step -> sign: |
    Step.t = {op: "word", name: sign.text}
  Step -> 'if' Steps 'then': |
    Step.t = {op: "if", yes: Steps.t, no: []}
  Step -> 'if' Steps1 'else' Steps2 'then': |
    Step.t = {op: "if", yes: Steps1.t, no: Steps2.t}
  Step -> 'do' Steps 'loop': |
    Step.t = {op: "do", body: Steps.t}
  Step -> 'begin' Steps 'until': |
    Step.t = {op: "until", body: Steps.t}
