% Two terminals, each given the other's name. A key shows on the terminal's own screen, but
% between the keys open and close it goes down the line to the other terminal.
%
%$ run --state
%> shown(east,[a,c]).
%> shown(west,[b]).

shown(east, []).
shown(west, []).

type keyboard(Script).
  key(Key) <= keys([Key | Rest]) -> keys(Rest).
#
  keys(Script).
*

type screen(Side).
  show(Key) <= world:shown(Side, Old) -> world:shown(Side, New), append(Old, [Key], New).
#
*

type terminal(Keyboard, Screen, Line).
  show(Key) -> Screen:show(Key).
#
  mode(echo).
  idle Keyboard:key(_).

  % The next key is read while this one is dealt with.
  listen(Key) -> route(Key) / Keyboard:key(Next), listen(Next).

  route(open) <= mode(_) -> mode(relay).
  route(close) <= mode(_) -> mode(echo).
  route(Key) -> Screen:show(Key) <= mode(echo).
  route(Key) -> Line:show(Key) <= mode(relay).

  -> Keyboard:key(First), listen(First).
*

-> create(east_keys, keyboard([a, open, b, close, c])) / create(east_screen, screen(east)),
   create(west_keys, keyboard([open, close])) / create(west_screen, screen(west)),
   create(East, terminal(east_keys, east_screen, West)) /
       create(West, terminal(west_keys, west_screen, East)).
