% Readers share a resource and a writer needs it alone. All wait in one line, so a stream of
% readers cannot keep a writer out.
%
%$ check --json --starvation
%= verdict=ok

readers(2).
writers(2).

user(reader(I)) <- readers(N), between(1, N, I).
user(writer(I)) <- writers(N), between(1, N, I).

line([]).

visit(User) -> arrive(User), enter(User), leave(User), visit(User).

arrive(User) <= line(Others) -> line(All), append(Others, [User], All).

enter(reader(I)) <=
    line([reader(I) | Rest]) -> line(Rest), not inside(writer(_)), -> inside(reader(I)).
enter(writer(I)) <= line([writer(I) | Rest]) -> line(Rest), not inside(_), -> inside(writer(I)).

leave(User) <= inside(User) -> .

never writer_disturbed <- inside(writer(I)), inside(Other), Other \== writer(I).
reachable readers_share <- inside(reader(I)), inside(reader(J)), I \== J.
progress writer_served <- ready(enter(writer(1))) ~> inside(writer(1)).

-> each(user(User), visit(User)).
