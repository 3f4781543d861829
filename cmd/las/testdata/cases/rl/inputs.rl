% A slot that rules assign may be an input too, and keywords may be names.
%$ run --stimulus not=true,input=false --stimulus not=true
%> refused: conflict
%> input=true not=true
%! conflict: input gets false (the stimulus) and true (when)
%= exit=1
%$ run --stimulus not=true --stimulus true=1
%! --stimulus:1:1: true is not an input
%= exit=2
%$ check --json
%= exit=1 findings=conflict
%$ query true
%! is a file of RL rules, which `las query` does not take
%= exit=2
SLOT input : false, true;
INPUT not, input;
when: WHEN not *= true IF NOT true |= 1 AND NOT not |= true THEN input := true;
