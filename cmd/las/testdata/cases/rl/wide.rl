% Slots that are not declared start with a value that no rule mentions.
%$ run --stimulus stop=1 --stimulus stop=other --state
%> k=1 stop=1
%> stop=other
%> a=other b=other c=other d=other e=other f=other g=other go=other h=other i=other k=1 stop=other
when go *= 1 if true then {a := 1, b := 1, c := 1, d := 1, e := 1, f := 1, g := 1, h := 1, i := 1};
When stop *= 1 If (Not Not stop *= 1 And Not (go *= 1)) Then k := 1;
