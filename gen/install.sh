#!/bin/sh
# usage: install.sh install BUILD VERSION | uninstall
# Files go under $STEPSMITH_ROOT, and name $STEPSMITH_PREFIX as their home.
set -eu
umask 022
root=$STEPSMITH_ROOT

uninstall() {
    rm -f "$root/bin/stepsmith" "$root/lib/libsmith.a" "$root/lib/pkgconfig/stepsmith.pc" \
        "$root/share/man/man1/stepsmith.1"
    rm -rf "$root/include/stepsmith" "$root/share/stepsmith" "$root/share/doc/stepsmith"
}

pkg_config() {
    printf 'prefix=%s\n' "$(printf %s "$STEPSMITH_PREFIX" | sed 's/[ "#'\''\\]/\\&/g')"
    cat << END
runtimedir=\${prefix}/share/stepsmith/runtime

Name: stepsmith
Description: The runtime that steppers emitted by stepsmith compile against
Version: $1
Cflags: -I\${prefix}/include/stepsmith
Libs: -L\${prefix}/lib -lsmith -lm
END
}

# An earlier version goes first, so that no file of it is left among the new.
uninstall
[ "$1" = install ] || exit 0
for folder in bin lib/pkgconfig include/stepsmith share/man/man1 share/stepsmith share/doc/stepsmith; do
    mkdir -p "$root/$folder"
done
install -m 755 "$2/stepsmith" "$root/bin"
install -m 644 "$2/libsmith.a" "$root/lib"
install -m 644 "$2/stepsmith.1" "$root/share/man/man1"
install -m 644 runtime/*.h "$root/include/stepsmith"
cp -R runtime templates "$root/share/stepsmith"
samples=$root/share/stepsmith/samples
mkdir -p "$samples/tests" "$samples/docs"
cp -R tests/data "$samples/tests"
cp -R docs/examples "$samples/docs"
cp -R LICENSE README.md docs "$root/share/doc/stepsmith"
chmod -R u+w,a+rX "$root/share/stepsmith" "$root/share/doc/stepsmith"
pkg_config "$3" > "$root/lib/pkgconfig/stepsmith.pc"
echo "installed $root/bin/stepsmith"
