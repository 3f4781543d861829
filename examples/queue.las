% A queue as a type. Its one assertion is a difference list: the items, and the open end after them.
% Any number of branches may add to it, with no need to merge streams.
%
%$ run
%> first
%> second
%> third

type queue.
  enqueue(Item) <= items(Front, [Item | End]) -> items(Front, End).
  dequeue(Item) <= items(Front, End) -> items(Rest, End), nonvar(Front), Front = [Item | Rest].
#
  items(End, End).
*

show(Queue) -> Queue:dequeue(Item), print(Item).

-> create(Q, queue),
   (show(Q), show(Q), show(Q)) / (Q:enqueue(first), Q:enqueue(second), Q:enqueue(third)).
