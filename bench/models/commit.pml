/* commit.las with N managers, without its first state. */
mtype = { open, working, prepared, committed, aborted };
mtype leader = open;
unsigned voted : N, counted : N;   /* a bit for each manager */
byte commits, aborts;              /* how many managers are in those phases */

#define ME (1 << _pid)

active [N] proctype manager() {
  mtype phase = working;
end:
  do
  :: d_step { phase == working -> phase = prepared; voted = voted | ME }
  :: d_step { phase == working -> phase = aborted; aborts++; assert(!commits) }
  :: d_step { leader == open && (voted & ~counted & ME) -> counted = counted | ME }
  :: d_step { leader == committed -> commits = commits + (phase != committed); phase = committed; assert(!aborts) }
  :: d_step { leader == aborted -> aborts = aborts + (phase != aborted); phase = aborted; assert(!commits) }
  od
}

active proctype coordinator() {
end:
  do
  :: d_step { leader == open && counted == (1 << N) - 1 -> leader = committed }
  :: d_step { leader == open -> leader = aborted }
  od
}
