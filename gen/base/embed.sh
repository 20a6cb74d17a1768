#!/bin/sh
# Prints the C definition of ASSETS (see assets.h) for the files named.
set -eu
echo '#include "base/assets.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done
echo 'const asset ASSETS[] = {'
index=0
for file in "$@"; do
    echo "{\"$file\", file$index},"
    index=$((index + 1))
done
echo '{0, 0}};'
