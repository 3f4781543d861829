/* examples/paxos.las with N acceptors (at most 7) and B ballots (2 or 3), without its first state.
   A vote is named by its ballot, whose proposal gives its value; 0 is none. */
#define AT(a, b) ((a) * B + (b) - 1)
#define BIT(b) (1 << (b))

byte prepared;        /* a bit for each ballot */
byte proposal[B + 1]; /* the value, or 0 */
byte promise[N * B];  /* 1 + the acceptor's vote at the time, or 0 */
byte votes[B + 1];    /* a bit for each acceptor */

#define ONES(x) ((x & 1) + (x >> 1 & 1) + (x >> 2 & 1) + (x >> 3 & 1) + (x >> 4 & 1) + (x >> 5 & 1) + (x >> 6 & 1))
#define SUM(f, k) (f(0, k) + f(1, k) + f(2, k) + f(3, k) + f(4, k) + f(5, k) + f(6, k))

#define CHOSEN(b) (2 * ONES(votes[b]) > N)
#define AGREE(b, c) (proposal[b] == proposal[c] || !CHOSEN(b) || !CHOSEN(c))
#if B > 2
#define AGREEMENT (AGREE(1, 2) && AGREE(1, 3) && AGREE(2, 3))
#else
#define AGREEMENT AGREE(1, 2)
#endif

#define PROMISE(b) :: d_step { (prepared & BIT(b)) && b > promised -> promised = b; promise[AT(_pid, b)] = 1 + vote }
#define VOTE(b) :: d_step { proposal[b] && !(votes[b] & BIT(_pid)) && b >= promised -> \
  promised = b; vote = b; votes[b] = votes[b] | BIT(_pid); assert(AGREEMENT) }

active [N] proctype acceptor() {
  unsigned promised : 3, vote : 3;
end:
  do
  PROMISE(1) VOTE(1) PROMISE(2) VOTE(2)
#if B > 2
  PROMISE(3) VOTE(3)
#endif
  od
}

/* Vote k is the latest of some majority if one promise has it, and a majority have none later. */
#define MINE (_pid - N + 1)
#define HAS(a, k) (a < N && promise[AT(a, MINE)] == 1 + k)
#define NOT_LATER(a, k) (a < N && promise[AT(a, MINE)] && promise[AT(a, MINE)] <= 1 + k)
#define PROPOSE(k) :: d_step { k < MINE && !proposal[MINE] && SUM(HAS, k) && 2 * SUM(NOT_LATER, k) > N -> \
  proposal[MINE] = (k -> proposal[k] : MINE) }

active [B] proctype proposer() {
  skip; /* lead */
  prepared = prepared | BIT(MINE);
end:
  do
  PROPOSE(0) PROPOSE(1)
#if B > 2
  PROPOSE(2)
#endif
  od
}
