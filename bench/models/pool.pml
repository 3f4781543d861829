/* pool.las with N clients, without the 1 + 2^N states in which its objects are being created.
   Each statement is one step there. Those that touch only the client are left local, so that SPIN
   can merge them and reduce their orders when it is allowed to. */
bit taken[2];

active [N] proctype client() {
  bit slot;
  do
  :: slot = 0;                                          /* send acquire */
     if
     :: d_step { !taken[0] -> taken[0] = 1; slot = 0 }
     :: d_step { !taken[1] -> taken[1] = 1; slot = 1 }
     fi;
     slot = slot;                                       /* use */
     slot = slot;                                       /* send release */
     d_step { taken[slot] = 0; slot = 0 };
     slot = 0                                           /* work */
  od
}
