% An action with too many ways to step cuts the search short. That is no pass and no finding.
%$ check --json --max-choices 49
%= exit=3 verdict=incomplete findings=none
%$ check --json --max-choices 50
%= verdict=ok states=51
pick <= between(1, 50, N), -> picked(N).
-> pick.
