% The built-in actions, and variables as actions.
%$ run
%> a b
%> f(x)-b
%> [5,2]
%> end_of_file
%> 1
%> 2
%> early
%> middle
%> late
%> bound
%> then
later((print(bound), print(then))) -> .
-> print("a b"), format("~w-~a~n", [f(x), b]), random(5, 5, X), random(1 + 1, 2, Y), print([X, Y]),
   sleep(-1), read_line(L), print(L), each(fail, print(no)), each(member(Z, [1, 2]), print(Z)),
   print(early) / (sleep(2), print(middle)) / (sleep(2.001), print(late)),
   A / later(A).
