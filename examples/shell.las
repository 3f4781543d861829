% A shell in which an interrupt aborts the running command. abort empties one object's agenda:
% the worker's command ends, the shell's call finishes false, and the shell goes on.
%
%$ run
%> hello
%> interrupted(hang)
%> goodbye

type console.
  enter(Line) <= vacant -> typed(Line).
  read(Line) <= typed(Line) -> vacant.
#
  vacant.
*

type worker.
  echo(Text) -> print(Text).
  hang -> stall <= -> hanging.
  hung <= hanging -> .
#
  stall <= fail.
*

type shell(Commands, Signals, Worker).
#
  idle Commands:read(_).
  idle Signals:read(_).

  prompt ->
      Commands:read(Command), try(Worker:Command, Finished), report(Command, Finished), prompt.

  report(_, true) -> .
  report(Command, false) -> print(interrupted(Command)).

  trap -> Signals:read(interrupt), Worker:abort, trap.

  -> prompt / trap.
*

-> create(commands, console) / create(signals, console) / create(worker, worker),
   create(_, shell(commands, signals, worker)),
   commands:enter(echo(hello)),
   commands:enter(hang),
   worker:hung,
   signals:enter(interrupt),
   commands:enter(echo(goodbye)).
