#!/bin/sh
# The folders show the design. usage: layers.sh BUILD-FOLDER
status=0
complain() {
    echo "$1" >&2
    status=1
}

# A stage of gen/ includes only the runtime and the stages before it in the manual's table.
stages=$(sed -n '/^| Stage /,/^$/s/^| `\([a-z]*\)` .*/\1/p' docs/architecture.md)
allowed=
for stage in $stages; do
    allowed="$allowed${allowed:+|}$stage"
    grep -n '^#include "' gen/"$stage"/*.[ch] | grep -Ev "#include \"(($allowed)/|smith_)" &&
        complain "These includes run against the stages."
done
for folder in gen/*/; do
    basename "$folder" | grep -Eqx "$allowed" || complain "docs/architecture.md lacks the stage $folder"
done
grep -n '^#include "' runtime/*.[ch] | grep -v '#include "smith' &&
    complain "The runtime may include only itself."

# No files call each other in a circle.
nm -A -g "$1"/gen/*/*.o "$1"/runtime/*.o | tr : ' ' | awk '
    $(NF - 1) == "U" { user[++uses] = $1; used[uses] = $NF; next }
    { home[$NF] = $1 }
    END { for (i = 1; i <= uses; i++) if (used[i] in home) print user[i], home[used[i]] }' |
    tsort > /dev/null || complain "Those files call each other in a circle."

for folder in gen/*/ templates/*/ runtime/ runtime/*/ tests/ tests/bench/ tests/generator/ tests/steppers/; do
    stems=$(find "$folder" -maxdepth 1 -type f | sed 's|\.[^/]*$||' | sort -u | wc -l)
    [ "$stems" -le 45 ] || complain "$folder has $stems files or pairs of files; split it."
done
exit $status
