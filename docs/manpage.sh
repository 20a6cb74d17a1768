#!/bin/sh
# Prints the man page. Commands, options and schemes come from the program's own help, so that the
# two cannot drift apart. usage: manpage.sh PROGRAM
set -eu
program=$1

escaped() {
    sed 's/\\/\\e/g; s/-/\\-/g; s/'\''/\\(aq/g'
}

# An option's or a scheme's line becomes a tagged paragraph.
tagged() {
    sed -E 's/^  (\\-[^ ]+( [^ ]+)?|[a-z]+:[^ ]+) +(.*)/.TP\n.B \1\n\\\&\3/'
}

cat << END
.TH STEPSMITH 1 "" "$("$program" --version)" "User Commands"
.SH NAME
stepsmith \\- derive integration schemes, prove their stability, and emit C steppers
.SH SYNOPSIS
.B stepsmith
.I COMMAND
\\&...
.SH DESCRIPTION
.B stepsmith
derives schemes for differential equations in exact arithmetic, proves their A(alpha) angles, and
writes them out as C that needs only a small runtime and libm.
Results go to standard output, and messages to standard error.
.SH COMMANDS
END
for command in $("$program" --help | sed -n 's/^  \([a-z][a-z]*\)  *[A-Z].*/\1/p'); do
    "$program" "$command" --help | escaped | tagged |
        sed -E '/^$/d; s/^usage: stepsmith (.*)/.SS \1/; s/^example: (.*)/.PP\nExample:\n.B \1/'
done
echo '.SH SCHEMES'
echo 'A whole number may be a range, as in radau:2..6.'
"$program" --help | grep -E '^  [a-z]+:' | escaped | tagged
cat << 'END'
.SH ENVIRONMENT
.TP
.BR CC ", " STEPSMITH_CFLAGS
The compiler that solve runs, and flags to add to its own.
.TP
.B M4
GNU m4, which fills the templates.
.TP
.B STEPSMITH_CACHE
Where solve keeps up to 256 MiB of its programs; by default, stepsmith under XDG_CACHE_HOME or ~/.cache.
.TP
.B OMP_NUM_THREADS
The threads of a sweep, or of a large model.
.SH EXIT STATUS
0 if done; 1 if the answer is no, as for a refuted claim or a failed integration; 2 for bad input.
.SH SEE ALSO
The manual, installed in share/doc/stepsmith.
END
