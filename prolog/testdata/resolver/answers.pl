% answer(Goal, Outcome): each goal's solutions, or its ball, as SWI-Prolog 9.0.4 gives them.
answer(true, [true]).
answer(fail, []).
answer(false, []).
answer(!, [!]).
answer(in(_, [a, b, c]), [in(a, [a, b, c]), in(b, [a, b, c]), in(c, [a, b, c])]).
answer(app(_, _, [1, 2]), [app([], [1, 2], [1, 2]), app([1], [2], [1, 2]), app([1, 2], [], [1, 2])]).
answer(app([1], [2], _), [app([1], [2], [1, 2])]).
answer(first(_), [first(1)]).
answer(first(0), [first(0)]).
answer(first(2), [first(2)]).
answer(cut_in_or(_), [cut_in_or(1)]).
answer(cut_in_then(_), [cut_in_then(1)]).
answer(cut_in_if(_), [cut_in_if(else), cut_in_if(5)]).
answer(cut_in_not(_), [cut_in_not(1), cut_in_not(5)]).
answer(cut_in_call(_), [cut_in_call(1), cut_in_call(5)]).
answer(cut_in_variable(_), [cut_in_variable(1), cut_in_variable(2), cut_in_variable(3)]).
answer(cut_in_findall(_), [cut_in_findall([1]), cut_in_findall(5)]).
answer(soft(_, _), [soft(1, some), soft(2, some), soft(3, some)]).
answer(soft(7, _), [soft(7, none)]).
answer(rotate(4, a, b, c, _), [rotate(4, a, b, c, b-c-a)]).
answer(one_branch(1, _), [one_branch(1, pos-_)]).
answer(one_branch(-1, _), [one_branch(-1, _-neg)]).
answer(one_branch(0, _), [one_branch(0, _-_)]).
answer(twice(_, _, _), [twice(f(A), A, A)]).
answer(twice(f(1), _, 2), []).
answer(sign_of(-1, _), [sign_of(-1, neg)]).
answer(sign_of(0, _), [sign_of(0, zero)]).
answer(sign_of(3, _), [sign_of(3, pos)]).
answer(kind(1, _), [kind(1, int), kind(1, any)]).
answer(kind(1.0, _), [kind(1.0, float), kind(1.0, any)]).
answer(kind("1", _), [kind("1", string), kind("1", any)]).
answer(kind(f(_), _), [kind(f(1), one), kind(f(_), any), kind(f(2), other)]).
answer(kind([_], _), [kind([1], list), kind([_], any)]).
answer(kind(100000000000000000000, _), [kind(100000000000000000000, any), kind(100000000000000000000, big)]).
answer(kind(_, nil), [kind([], nil)]).
answer(kind(x, _), [kind(x, any)]).
answer((digit(A), digit(B), A<B), [(digit(1), digit(2), 1<2), (digit(1), digit(3), 1<3), (digit(2), digit(3), 2<3)]).
answer((digit(A), !;A=0), [(digit(1), !;1=0)]).
answer((digit(_)->true), [(digit(1)->true)]).
answer((fail->true), []).
answer((digit(_)*->true), [(digit(1)*->true), (digit(2)*->true), (digit(3)*->true)]).
answer((fail*->true), []).
answer((digit(A)*->A>1;A=0), [(digit(2)*->2>1;2=0), (digit(3)*->3>1;3=0)]).
answer((digit(A), !*->true;A=0), [(digit(1), !*->true;1=0)]).
answer(\+digit(4), [\+digit(4)]).
answer(\+ \+_=1, [\+ \+_=1]).
answer(not(digit(1)), []).
answer(once(digit(_)), [once(digit(1))]).
answer(ignore(digit(_)), [ignore(digit(1))]).
answer(ignore(fail), [ignore(fail)]).
answer(once(fail), []).
answer((digit(A), once((digit(B), B>A))), [(digit(1), once((digit(2), 2>1))), (digit(2), once((digit(3), 3>2)))]).
answer(call(digit, _), [call(digit, 1), call(digit, 2), call(digit, 3)]).
answer(call(app([1]), [2], _), [call(app([1]), [2], [1, 2])]).
answer(call(call, call, digit, _), [call(call, call, digit, 1), call(call, call, digit, 2), call(call, call, digit, 3)]).
answer(call(',', digit(A), A>1), [call(',', digit(2), 2>1), call(',', digit(3), 3>1)]).
answer(call(;, A=1, A=2), [call(;, 1=1, 1=2), call(;, 2=1, 2=2)]).
answer(call(;, (true->A=1), A=2), [call(;, (true->1=1), 1=2)]).
answer(call(is, _, 1+2), [call(is, 3, 1+2)]).
answer(call(findall(A), digit(A), _), [call(findall(B), digit(B), [1, 2, 3])]).
answer((A=digit(_), A), [(digit(1)=digit(1), digit(1)), (digit(2)=digit(2), digit(2)), (digit(3)=digit(3), digit(3))]).
answer((A=(digit(_), !), A), [((digit(1), !)=(digit(1), !), digit(1), !)]).
answer(call((A=!, digit(_), A)), [call((!=!, digit(1), !)), call((!=!, digit(2), !)), call((!=!, digit(3), !))]).
answer((A=!, call((digit(_), A))), [(!=!, call((digit(1), !)))]).
answer(call(_), error(instantiation_error)).
answer(call(1), error(type_error(callable, 1))).
answer(call((fail, 1)), error(type_error(callable, (fail, 1)))).
answer(call(_, a), error(instantiation_error)).
answer(call(1, a), error(type_error(callable, 1))).
answer(missing(1), error(existence_error(procedure, missing/1))).
answer(call(digit, 1, 2), error(existence_error(procedure, digit/2))).
answer(catch(digit(_), _, true), [catch(digit(1), _, true), catch(digit(2), _, true), catch(digit(3), _, true)]).
answer(catch(risky(_), found(_), true), [catch(risky(1), found(_), true), catch(risky(_), found(2), true)]).
answer(catch(throw(a), b, true), ball(a)).
answer(catch(throw(_), error(_, _), fail), []).
answer(throw(_), error(instantiation_error)).
answer(catch(catch(throw(f(_, 1)), f(2, 2), true), f(_, _), true), [catch(catch(throw(f(_, 1)), f(2, 2), true), f(_, 1), true)]).
answer(catch((A=1, throw(A)), _, true), [catch((B=1, throw(B)), 1, true)]).
answer((catch(digit(A), _, fail), throw(out(A))), ball(out(1))).
answer(catch((catch(digit(A), _, fail), throw(out(A))), out(_), true), [catch((catch(digit(B), _, fail), throw(out(B))), out(1), true)]).
answer(catch(throw(a), a, digit(_)), [catch(throw(a), a, digit(1)), catch(throw(a), a, digit(2)), catch(throw(a), a, digit(3))]).
answer(catch(catch(throw(a), a, throw(b)), b, true), [catch(catch(throw(a), a, throw(b)), b, true)]).
answer(catch((digit(_), !), _, true), [catch((digit(1), !), _, true)]).
answer(findall(A, catch(findall(B, risky(B), A), found(A), true), _), [findall(C, catch(findall(D, risky(D), C), found(C), true), [2])]).
answer(findall(A-B, (digit(A), findall(C, between(1, A, C), B)), _), [findall(D-E, (digit(D), findall(F, between(1, D, F), E)), [1-[1], 2-[1, 2], 3-[1, 2, 3]])]).
answer(findall(A, digit(A), _, _), [findall(B, digit(B), [1, 2, 3|C], C)]).
answer(findall(_, digit(_), _), [findall(_, digit(_), [_, _, _])]).
answer(findall(A-_, digit(A), [_|_]), [findall(B-_, digit(B), [1-_, 2-_, 3-_])]).
answer(findall(_, fail, _), [findall(_, fail, [])]).
answer(findall(A, digit(A), [_]), []).
answer(findall(_, _, _), error(instantiation_error)).
answer(forall(digit(A), A>0), [forall(digit(B), B>0)]).
answer(forall(digit(A), A>1), []).
answer(forall(fail, fail), [forall(fail, fail)]).
answer(forall((digit(A), !), A<2), [forall((digit(B), !), B<2)]).
answer(between(1, 3, _), [between(1, 3, 1), between(1, 3, 2), between(1, 3, 3)]).
answer(between(3, 1, _), []).
answer(between(1, 3, 3), [between(1, 3, 3)]).
answer(between(1, 3, 4), []).
answer(between(1, inf, 7), [between(1, inf, 7)]).
answer(once((between(1, infinite, A), A>300)), [once((between(1, infinite, 301), 301>300))]).
answer(between(_, 1, _), error(instantiation_error)).
answer(between(1, _, _), error(instantiation_error)).
answer(between(a, 1, _), error(type_error(integer, a))).
answer(between(1, a, _), error(type_error(integer, a))).
answer(between(1, 2, a), error(type_error(integer, a))).
answer(between(1, 2.0, _), error(type_error(integer, 2.0))).
answer(between(9223372036854775806, 9223372036854775809, _), [between(9223372036854775806, 9223372036854775809, 9223372036854775806), between(9223372036854775806, 9223372036854775809, 9223372036854775807), between(9223372036854775806, 9223372036854775809, 9223372036854775808), between(9223372036854775806, 9223372036854775809, 9223372036854775809)]).
answer(f(A, b)=f(a, A), []).
answer(f(A, B, A)=f(B, _, 1), [f(1, 1, 1)=f(1, 1, 1)]).
answer(1=1.0, []).
answer("a"=a, []).
answer(f(_)\=f(1), []).
answer(f(A, 1)\=f(2, A), [f(B, 1)\=f(2, B)]).
answer(A==A, [B==B]).
answer(_==_, []).
answer(f(_)\==f(_), [f(_)\==f(_)]).
answer(1@<a, [1@<a]).
answer(1.0@<1, [1.0@<1]).
answer("a"@<f(a), ["a"@<f(a)]).
answer(f(b)@<f(a, a), [f(b)@<f(a, a)]).
answer(b@>=b, [b@>=b]).
answer(a@>b, []).
answer(_@=<1, [_@=<1]).
answer(compare(_, 1, 2), [compare(<, 1, 2)]).
answer(compare(_, b, a), [compare(>, b, a)]).
answer(compare(=, f(A), f(A)), [compare(=, f(B), f(B))]).
answer(compare(foo, 1, 2), error(domain_error(order, foo))).
answer(compare(1, 1, 2), error(type_error(atom, 1))).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), var(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), var(B)), [_])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), nonvar(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), nonvar(B)), [a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), atom(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), atom(B)), [a])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), number(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), number(B)), [1, 1.5, 100000000000000000000])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), integer(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), integer(B)), [1, 100000000000000000000])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), float(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), float(B)), [1.5])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), atomic(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), atomic(B)), [a, [], 1, 1.5, 100000000000000000000, "s"])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), compound(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), compound(B)), [f(_), [a], [a|_]])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), callable(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), callable(B)), [a, f(_), [a], [a|_]])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), is_list(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), is_list(B)), [[], [a]])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), string(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), string(B)), ["s"])]).
answer(findall(A, (in(A, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), ground(A)), _), [findall(B, (in(B, [_, a, [], 1, 1.5, 100000000000000000000, "s", f(_), [a], [a|_]]), ground(B)), [a, [], 1, 1.5, 100000000000000000000, "s", [a]])]).
answer(_ is foo, error(type_error(evaluable, foo/0))).
answer(_ is foo(1), error(type_error(evaluable, foo/1))).
answer(_ is _+1, error(instantiation_error)).
answer(_ is a+1, error(type_error(evaluable, a/0))).
answer(_ is "a", [97 is "a"]).
answer(_ is "ab", error(type_error([], "ab"))).
answer(_ is [1], [1 is [1]]).
answer(_ is [a], [97 is [a]]).
answer(_ is [1, 2], error(type_error([], [1, 2]))).
answer(_ is [], error(type_error(evaluable, []))).
answer(_ is pi, [3.141592653589793 is pi]).
answer(_ is e, [2.718281828459045 is e]).
answer(_ is inf, [1.0Inf is inf]).
answer(_ is epsilon, [2.220446049250313e-16 is epsilon]).
answer(_ is 9223372036854775807+1, [9223372036854775808 is 9223372036854775807+1]).
answer(_ is -9223372036854775808-1, [-9223372036854775809 is -9223372036854775808-1]).
answer(_ is - -9223372036854775808, [9223372036854775808 is - -9223372036854775808]).
answer(_ is abs(-9223372036854775808), [9223372036854775808 is abs(-9223372036854775808)]).
answer(_ is -9223372036854775808// -1, [9223372036854775808 is -9223372036854775808// -1]).
answer(_ is -9223372036854775808 mod -1, [0 is -9223372036854775808 mod -1]).
answer(_ is -9223372036854775808 div -1, [9223372036854775808 is -9223372036854775808 div -1]).
answer(_ is -9223372036854775808* -1, [9223372036854775808 is -9223372036854775808* -1]).
answer(_ is 9223372036854775807*9223372036854775807, [85070591730234615847396907784232501249 is 9223372036854775807*9223372036854775807]).
answer(_ is 3037000500*3037000500, [9223372037000250000 is 3037000500*3037000500]).
answer(_ is 4/2, [2 is 4/2]).
answer(_ is 7/2, [3.5 is 7/2]).
answer(_ is -7/2, [-3.5 is -7/2]).
answer(_ is 1/0, error(evaluation_error(zero_divisor))).
answer(_ is 0/0, error(evaluation_error(zero_divisor))).
answer(_ is 1/0.0, error(evaluation_error(zero_divisor))).
answer(_ is 0.0/0, error(evaluation_error(undefined))).
answer(_ is 1.0/0, error(evaluation_error(zero_divisor))).
answer(_ is 10**20/10, [10000000000000000000 is 10**20/10]).
answer(_ is 10**20/3, [3.333333333333333e+19 is 10**20/3]).
answer(_ is 7//2, [3 is 7//2]).
answer(_ is -7//2, [-3 is -7//2]).
answer(_ is 7//0, error(evaluation_error(zero_divisor))).
answer(_ is 7.0//2, error(type_error(integer, 7.0))).
answer(_ is 7//2.0, error(type_error(integer, 2.0))).
answer(_ is 7 mod -2, [-1 is 7 mod -2]).
answer(_ is -7 mod 2, [1 is -7 mod 2]).
answer(_ is -7 rem 2, [-1 is -7 rem 2]).
answer(_ is 7 mod 0, error(evaluation_error(zero_divisor))).
answer(_ is -7 div 2, [-4 is -7 div 2]).
answer(_ is - 10**20 div 3, [-33333333333333333334 is - 10**20 div 3]).
answer(_ is - 10**20 mod 3, [2 is - 10**20 mod 3]).
answer(_ is 10**20 mod -3, [-2 is 10**20 mod -3]).
answer(_ is - 10**20 rem 3, [-1 is - 10**20 rem 3]).
answer(_ is 2**3, [8 is 2**3]).
answer(_ is 2** -1, [0.5 is 2** -1]).
answer(_ is 2**0.5, [1.4142135623730951 is 2**0.5]).
answer(_ is 2.0**3, [8.0 is 2.0**3]).
answer(_ is 2.0**0, [1 is 2.0**0]).
answer(_ is 1**2.5, [1 is 1**2.5]).
answer(_ is 0**0, [1 is 0**0]).
answer(_ is 0.0**0, [1 is 0.0**0]).
answer(_ is 0** -1, error(evaluation_error(zero_divisor))).
answer(_ is 0.0** -1, error(evaluation_error(zero_divisor))).
answer(_ is 1** -1, [1 is 1** -1]).
answer(_ is -1** -3, [-1 is -1** -3]).
answer(_ is -8**0.5, error(evaluation_error(undefined))).
answer(_ is 2^3, [8 is 2^3]).
answer(_ is 2^ -1, [0.5 is 2^ -1]).
answer(_ is 1^ -2, [1 is 1^ -2]).
answer(_ is -1^ -1, [-1 is -1^ -1]).
answer(_ is 0^ -1, error(evaluation_error(zero_divisor))).
answer(_ is 0^0, [1 is 0^0]).
answer(_ is 2^100, [1267650600228229401496703205376 is 2^100]).
answer(_ is 2^0.5, [1.4142135623730951 is 2^0.5]).
answer(_ is 2.0^2, [4.0 is 2.0^2]).
answer(_ is -2^63, [-9223372036854775808 is -2^63]).
answer(_ is 2^63, [9223372036854775808 is 2^63]).
answer(_ is 10.0**400, error(evaluation_error(float_overflow))).
answer(_ is 1.0e+308*10, error(evaluation_error(float_overflow))).
answer(_ is 10**400*1.0, error(evaluation_error(float_overflow))).
answer(_ is inf+1, error(evaluation_error(float_overflow))).
answer(_ is inf-inf, error(evaluation_error(undefined))).
answer(_ is 1<<62, [4611686018427387904 is 1<<62]).
answer(_ is 1<<63, [9223372036854775808 is 1<<63]).
answer(_ is 1<<100, [1267650600228229401496703205376 is 1<<100]).
answer(_ is 1<< -1, [0 is 1<< -1]).
answer(_ is -8>>1, [-4 is -8>>1]).
answer(_ is 8>> -1, [16 is 8>> -1]).
answer(_ is -1>>100, [-1 is -1>>100]).
answer(_ is 1>>64, [0 is 1>>64]).
answer(_ is 1<<100>>98, [4 is 1<<100>>98]).
answer(_ is 1.0<<1, error(type_error(integer, 1.0))).
answer(_ is 5/\3, [1 is 5/\3]).
answer(_ is 5\/3, [7 is 5\/3]).
answer(_ is 5 xor 3, [6 is 5 xor 3]).
answer(_ is \5, [-6 is \5]).
answer(_ is \ (1<<70), [-1180591620717411303425 is \ (1<<70)]).
answer(_ is -1/\1<<70, [1180591620717411303424 is -1/\1<<70]).
answer(_ is msb(1000), [9 is msb(1000)]).
answer(_ is msb(0), error(domain_error(not_less_than_one, 0))).
answer(_ is lsb(8), [3 is lsb(8)]).
answer(_ is popcount(255), [8 is popcount(255)]).
answer(_ is popcount(-1), error(domain_error(not_less_than_zero, -1))).
answer(_ is getbit(5, 2), [1 is getbit(5, 2)]).
answer(_ is gcd(12, -18), [6 is gcd(12, -18)]).
answer(_ is gcd(0, 0), [0 is gcd(0, 0)]).
answer(_ is gcd(1.0, 2), error(type_error(integer, 1.0))).
answer(_ is lcm(4, -6), [12 is lcm(4, -6)]).
answer(_ is lcm(0, 0), [0 is lcm(0, 0)]).
answer(_ is min(1, 2.0), [1 is min(1, 2.0)]).
answer(_ is max(1, 2.0), [2.0 is max(1, 2.0)]).
answer(_ is max(1, 1.0), [1.0 is max(1, 1.0)]).
answer(_ is max(1.0, 1), [1.0 is max(1.0, 1)]).
answer(_ is min(1, 1.0), [1.0 is min(1, 1.0)]).
answer(_ is min(1.0, 1), [1.0 is min(1.0, 1)]).
answer(_ is max(0.0, -0.0), [0.0 is max(0.0, -0.0)]).
answer(_ is min(0.0, -0.0), [-0.0 is min(0.0, -0.0)]).
answer(_ is max(10**20, 1), [100000000000000000000 is max(10**20, 1)]).
answer(_ is abs(-2.5), [2.5 is abs(-2.5)]).
answer(_ is sign(-3), [-1 is sign(-3)]).
answer(_ is sign(-2.5), [-1.0 is sign(-2.5)]).
answer(_ is sign(0.0), [0.0 is sign(0.0)]).
answer(_ is sign(10**20), [1 is sign(10**20)]).
answer(_ is +3, [3 is +3]).
answer(_ is - 2.5, [-2.5 is - 2.5]).
answer(_ is - 0.0, [-0.0 is - 0.0]).
answer(_ is eval(1+1), [2 is eval(1+1)]).
answer(_ is integer(2.5), [3 is integer(2.5)]).
answer(_ is integer(-2.5), [-3 is integer(-2.5)]).
answer(_ is round(2.4), [2 is round(2.4)]).
answer(_ is truncate(-2.7), [-2 is truncate(-2.7)]).
answer(_ is floor(-2.5), [-3 is floor(-2.5)]).
answer(_ is ceiling(2.1), [3 is ceiling(2.1)]).
answer(_ is floor(3), [3 is floor(3)]).
answer(_ is round(1.0e+20), [100000000000000000000 is round(1.0e+20)]).
answer(_ is integer(inf), [1.0Inf is integer(inf)]).
answer(_ is integer(nan), [1.5NaN is integer(nan)]).
answer(_ is float(3), [3.0 is float(3)]).
answer(_ is float(10**20), [1.0e+20 is float(10**20)]).
answer(_ is float(10**400), error(evaluation_error(float_overflow))).
answer(_ is float_integer_part(-2.5), [-2.0 is float_integer_part(-2.5)]).
answer(_ is float_integer_part(2), [2 is float_integer_part(2)]).
answer(_ is float_fractional_part(-2.5), [-0.5 is float_fractional_part(-2.5)]).
answer(_ is float_fractional_part(2), [0 is float_fractional_part(2)]).
answer(_ is sqrt(4), [2.0 is sqrt(4)]).
answer(_ is sqrt(-1), error(evaluation_error(undefined))).
answer(_ is exp(0), [1.0 is exp(0)]).
answer(_ is exp(1000), error(evaluation_error(float_overflow))).
answer(_ is log(1), [0.0 is log(1)]).
answer(_ is log(0), error(evaluation_error(float_overflow))).
answer(_ is log(0.0), error(evaluation_error(float_overflow))).
answer(_ is log(-1), error(evaluation_error(undefined))).
answer(_ is log10(1000), [3.0 is log10(1000)]).
answer(_ is sin(0), [0.0 is sin(0)]).
answer(_ is cos(0), [1.0 is cos(0)]).
answer(_ is tan(0), [0.0 is tan(0)]).
answer(_ is asin(2), error(evaluation_error(undefined))).
answer(_ is acos(1), [0.0 is acos(1)]).
answer(_ is atan(1), [0.7853981633974483 is atan(1)]).
answer(_ is atan(1, 1), [0.7853981633974483 is atan(1, 1)]).
answer(_ is atan2(1, 0), [1.5707963267948966 is atan2(1, 0)]).
answer(_ is atan2(0, 0), [0.0 is atan2(0, 0)]).
answer(_ is atan2(0.0, 0.0), [0.0 is atan2(0.0, 0.0)]).
answer(_ is sinh(0), [0.0 is sinh(0)]).
answer(_ is cosh(0), [1.0 is cosh(0)]).
answer(_ is tanh(0), [0.0 is tanh(0)]).
answer(_ is asinh(0), [0.0 is asinh(0)]).
answer(_ is acosh(0), error(evaluation_error(undefined))).
answer(_ is atanh(1), error(evaluation_error(float_overflow))).
answer(_ is nexttoward(1, 2), [1.0000000000000002 is nexttoward(1, 2)]).
answer(_ is 0.1+0.2, [0.30000000000000004 is 0.1+0.2]).
answer(_ is 1+2*3-4, [3 is 1+2*3-4]).
answer(_ is 10**20-10**20, [0 is 10**20-10**20]).
answer(1 is 1.0, []).
answer(1.0 is 1, []).
answer(3 is 1+2, [3 is 1+2]).
answer(1=:=1.0, [1=:=1.0]).
answer(1=\=1.0, []).
answer(1<2.5, [1<2.5]).
answer(2=<2, [2=<2]).
answer(3>10**20, []).
answer(10**20>=1.0e+20, [10**20>=1.0e+20]).
answer(10**400>1.0e+308, [10**400>1.0e+308]).
answer(nan=:=nan, []).
answer(nan=\=nan, [nan=\=nan]).
answer(nan<1, []).
answer(nan>=1, []).
answer(_<1, error(instantiation_error)).
answer(a<1, error(type_error(evaluable, a/0))).
answer((A=1+2, _ is A*2), [(1+2=1+2, 6 is (1+2)*2)]).
answer((A=2.5, B is A+1, B>A), [(2.5=2.5, 3.5 is 2.5+1, 3.5>2.5)]).
answer(_ is -inf, [-1.0Inf is -inf]).
answer(_ is nan+1, error(evaluation_error(undefined))).
answer(_ is copysign(2.0, -1), [-2.0 is copysign(2.0, -1)]).
answer(_ is getbit(-1, 2), error(domain_error(not_less_than_zero, -1))).
answer(_ is getbit(1, -2), error(domain_error(not_less_than_zero, -2))).
answer(_ is inf/0, error(evaluation_error(float_overflow))).
