langspec: attribute-grammar
description: |
  Partitioned but not ordered. Two players each make a bid and hear the other's.
  Nothing within a player relates the two, so Kastens's construction puts both in
  one visit, which deadlocks. Asking for the bids in a visit of their own works.
require: [partitioned]
tokens:
  num: '[0-9]+'
productions:
  Game -> Player1 Player2: |
    Player1.rival = Player2.bid
    Player2.rival = Player1.bid
    Game.beaten = [Player1.beaten, Player2.beaten]
  Player -> num: |
    Player.bid = number(num.text)
    Player.beaten = Player.rival > number(num.text)
examples:
  second-wins: {input: 3 8, result: [true, false]}
  alone: {input: 3, expect: reject, because: {code: syntax-error, column: 2}}
  tie: {input: 10 10, result: [false, false]}
  wins-by-one: {input: 4 5, result: [true, false]}
