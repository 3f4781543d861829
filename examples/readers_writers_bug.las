% readers_writers.las with a bug: readers skip the line, and enter whenever no writer is inside.
% Two whose visits overlap keep the writers out for ever, even under strong fairness.
%
%$ check --json
%= exit=1 findings=progress:writer_served
%$ check --json --fairness strong
%= exit=1 findings=progress:writer_served

readers(2).
writers(2).

user(reader(I)) <- readers(N), between(1, N, I).
user(writer(I)) <- writers(N), between(1, N, I).

line([]).

visit(User) -> arrive(User), enter(User), leave(User), visit(User).

arrive(reader(_)) -> .
arrive(User) <= line(Others) -> line(All), append(Others, [User], All).

enter(reader(I)) <= not inside(writer(_)), -> inside(reader(I)).
enter(writer(I)) <= line([writer(I) | Rest]) -> line(Rest), not inside(_), -> inside(writer(I)).

leave(User) <= inside(User) -> .

never writer_disturbed <- inside(writer(I)), inside(Other), Other \== writer(I).
reachable readers_share <- inside(reader(I)), inside(reader(J)), I \== J.
progress writer_served <- ready(enter(writer(1))) ~> inside(writer(1)).

-> each(user(User), visit(User)).
