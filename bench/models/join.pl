% Counts the triangles of a graph, and the pairs of edges into one node. The benchmark adds edge/2.
main(_, Triangles-Pairs) :-
    aggregate_all(count, (edge(A, B), edge(B, C), edge(C, A)), Triangles),
    aggregate_all(count, (edge(X, Z), edge(Y, Z), X @< Y), Pairs).
