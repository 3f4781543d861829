% Client objects borrow slots from a pool object, use them and give them back.
clients(9).
client(C) <- clients(N), between(1, N, C).
symmetric C <- client(C).

type pool.
  acquire(Slot) <= free(Slot) -> .
  release(Slot) <= -> free(Slot).
#
  free(left).
  free(right).
*

type borrower.
#
  work -> slots:acquire(Slot), use(Slot), slots:release(Slot), work.
  use(_) -> .
  -> slots:acquire(Slot), use(Slot), slots:release(Slot), work.
*

-> each(client(C), create(user(C), borrower)), create(slots, pool).
