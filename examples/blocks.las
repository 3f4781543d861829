% A blocks world. Rules derive facts from the state, and actions change it.
%
%$ query 'stack(S)'
%> S = [oak]
%> S = [pine]
%> S = [elm,oak]
%$ run --state
%> moved(elm,table)
%> moved(oak,pine)
%> moved(elm,oak)
%> on(elm,oak).
%> on(oak,pine).
%> on(pine,table).

on(elm, oak).
on(oak, table).
on(pine, table).

stack([Block]) <- on(Block, table).
stack([Top, Next | Rest]) <- on(Top, Next), stack([Next | Rest]).

clear(table).
clear(Block) <- on(Block, _), not on(_, Block).

carry(Block, Place) -> print(moved(Block, Place)) <=
    clear(Block), clear(Place), Block \== Place, on(Block, _) -> on(Block, Place).

% The second branch has to wait until the first has uncovered the oak block.
-> carry(elm, table) / (carry(oak, pine), carry(elm, oak)).
