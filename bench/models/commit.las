% Two-phase commit, with one looping branch for each move.
managers(3).
manager(M) <- managers(N), between(1, N, M).
symmetric M <- manager(M).
initially phase(M, working) <- manager(M).
leader(open).
idle _.

move(A) <- member(A, [commit, cancel]).
move(A) <- manager(M), member(A, [vote(M), quit(M), tally(M), obey(M, committed), obey(M, aborted)]).

loop(vote(M))    -> loop(vote(M))    <= phase(M, working) -> phase(M, prepared), -> voted(M).
loop(quit(M))    -> loop(quit(M))    <= phase(M, working) -> phase(M, aborted).
loop(tally(M))   -> loop(tally(M))   <= leader(open), voted(M), not counted(M), -> counted(M).
loop(commit)     -> loop(commit)     <= leader(open) -> leader(committed), forall(manager(M), counted(M)).
loop(cancel)     -> loop(cancel)     <= leader(open) -> leader(aborted).
loop(obey(M, D)) -> loop(obey(M, D)) <= leader(D), phase(M, _) -> phase(M, D).

never split <- phase(_, committed), phase(_, aborted).
-> each(move(A), loop(A)).
