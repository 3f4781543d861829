% The program of version1.json.
type gate.
  enter(Door) <= open -> shut, member(Door, [front, back]), Door \= front.
  leave <= shut -> open.
#
  open.
*
visit -> random(1, 2, _), g:enter(_), print(inside), g:leave, visit.
-> create(g, gate), visit / visit.
