/* ring_greedy.las with N seats, without its first state. */
bit held[N];
byte at[N]; /* 0 rest, 1 reach, 2 lacking right, 3 lacking left, 4 eat */
#define L _pid
#define R ((_pid + 1) % N)
active [N] proctype diner() {
  do
  :: d_step { at[L] == 0 -> at[L] = 1 }
  :: d_step { at[L] == 1 && !held[L] && !held[R] -> held[L] = 1; held[R] = 1; at[L] = 4 }
  :: d_step { at[L] == 1 && !held[L] && held[R] -> held[L] = 1; at[L] = 2 }
  :: d_step { at[L] == 1 && held[L] && !held[R] -> held[R] = 1; at[L] = 3 }
  :: d_step { at[L] == 2 && !held[R] -> held[R] = 1; at[L] = 4 }
  :: d_step { at[L] == 3 && !held[L] -> held[L] = 1; at[L] = 4 }
  :: d_step { at[L] == 4 -> held[L] = 0; held[R] = 0; at[L] = 0 }
  od
}
