% A test that fails is shown with the conditions that gave it its values.
%$ run
%= exit=1
%! waits for -1>=0 to hold, given stock(nut,2) and -1 is 2-3 (rule
%! waits for 3>4 to hold (rule
stock(nut, 2).
shop(open).
buy(Item, K) <= shop(_), stock(Item, N) -> stock(Item, M), M is N - K, M >= 0.
bulk(K) <= shop(_), K > 4.
-> buy(nut, 3) / bulk(3).
