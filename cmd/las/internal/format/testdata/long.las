primes([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89,
        97, 101, 103, 107, 109, 113, 127, 131]).

state waiting_customer/2, served_customer/2, barber_asleep/0, barber_cutting/1, free_chair/1,
      closed/0.

accept(N, Bit, Bit, Next) <=
    delivered(Old) -> delivered(New), append(Old, [N], New), Next is 1 - Bit.

receiver(Expected) ->
    receive(data, packet(N, Bit)), accept(N, Bit, Expected, Next), send(acks, Bit), receiver(Next)
    <= channel_is_open(data), not stopped.

grade(Score, Grade) <-
    integer(Score),
    (   Score >= 90, attended_every_lecture
    ->  Grade = excellent
    ;   Score >= 50
    ->  Grade = sufficient
    ;   Grade = failed
    ).

progress all_delivered <-
    ready(send(data, packet(_, _))), not stopped ~>
    delivered(List), messages(Last), length(List, Last).

voters(Ballot, Voters) <-
    findall(Acceptor-Value,
            (acceptor(Acceptor),
             vote(Acceptor, Ballot),
             proposal(Ballot, Value),
             not crashed(Acceptor)),
            Voters).

type account(Owner).
  move(Amount) <=
      world:balance_of_the_account(Owner, BalanceBefore) ->
          world:balance_of_the_account(Owner, BalanceAfter),
      BalanceAfter is BalanceBefore + Amount.
#
*

-> create(East, terminal(east_keys, east_screen, West)) /
       create(West, terminal(west_keys, west_screen, East)),
   print(started).
