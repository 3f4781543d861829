% A check of the whole system finds the order that breaks the property.
%$ check --json
%= exit=1 findings=never:both
-> create(m, rl("conflict.rl")), (m:stimulate([up=yes], _) / m:stimulate([down=yes], _)).
never both <- m:value(down, yes), m:value(motor, raise).
