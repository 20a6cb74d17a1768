#!/bin/sh
# Installs from the tarball, deletes the source, and works from elsewhere. Every path has a space.
# usage: install.sh TARBALL
set -eu
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix="$scratch/my prefix"
mkdir "$scratch/my source" "$scratch/my work"
tar -xzf "$1" -C "$scratch/my source" --strip-components=1
cp tests/data/kinetics.ode docs/examples/with_model.c "$scratch/my work"
unset MAKEFLAGS MAKELEVEL

cd "$scratch/my source"
make -s -j2 CFLAGS=-O0 install PREFIX="$prefix" > /dev/null
make -s install PREFIX=/opt/x DESTDIR="$scratch/my stage" > /dev/null
grep -qx 'prefix=/opt/x' "$scratch/my stage/opt/x/lib/pkgconfig/stepsmith.pc"
make -s uninstall PREFIX=/opt/x DESTDIR="$scratch/my stage"
[ -z "$(find "$scratch/my stage" -type f)" ]

cd "$scratch/my work"
rm -rf "$scratch/my source"
export PATH="$prefix/bin:$PATH" PKG_CONFIG_PATH="$prefix/lib/pkgconfig" STEPSMITH_CACHE="$scratch/my cache"
[ "$(stepsmith --version)" = "stepsmith $(pkg-config --modversion stepsmith)" ]
stepsmith derive hermite:s=3,p=1 | grep -q 949/240
stepsmith solve kinetics.ode --rtol 1e-8 --at 1e11 2> /dev/null | grep -q ',2.08334'
for real in double quad; do
    stepsmith emit radau:4 --model kinetics.ode --real $real -o 'my stepper' 2> /dev/null
    eval "\${CC:-cc} -o example -I'my stepper' with_model.c 'my stepper/kinetics.c' $(pkg-config --cflags --libs stepsmith)"
    ./example | grep -q 3.33337e-09
done
for word in 'SS verify' 'B \\-\\-standalone' 'B radau:4'; do
    grep -q "^\\.$word" "$prefix/share/man/man1/stepsmith.1"
done
cd "$root"
for page in docs/tutorial-*.md; do
    SAMPLES="$prefix/share/stepsmith/samples" bash tests/manual.sh "$prefix/bin/stepsmith" "$scratch/tutorials" "$page"
done
echo "installed from the tarball, and ran the tutorials with the source gone"
