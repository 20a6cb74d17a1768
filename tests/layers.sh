#!/bin/sh
# Includes run one way: a stage of gen/ uses only those before it, and runtime/ only itself.
status=0
allowed=
for stage in base scheme method audit notation stability model ode kpp read figure report emit cli; do
    allowed="$allowed${allowed:+|}$stage"
    grep -n '^#include "' gen/$stage/*.[ch] 2> /dev/null | grep -Ev "#include \"($allowed)/" && status=1
done
grep -n '^#include "' runtime/*.[ch] | grep -v '#include "smith' && status=1
[ $status -eq 0 ] || echo "These includes run against the layers." >&2
exit $status
