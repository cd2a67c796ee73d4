#!/bin/sh
# Installs or uninstalls treerank. make/install.mk runs it from the top of the checkout.
set -eu
umask 022

action=$1 version=$2 soname=$3 build=$4

fail() {
    printf 'make %s: %s\n' "$action" "$1" >&2
    exit 1
}

# Some shells leave the tilde in PREFIX=~/.local alone.
expand_home() {
    case $1 in
    \~ | \~/*) printf '%s\n' "$HOME${1#\~}" ;;
    *) printf '%s\n' "$1" ;;
    esac
}

# Without repeated or final slashes, so that the root is the empty string.
tidy() {
    expand_home "$1" | sed 's|//*|/|g; s|/$||'
}

prefix=$(tidy "$TREERANK_PREFIX")
case $(expand_home "$TREERANK_PREFIX") in
/*) ;;
*) fail "PREFIX must be an absolute path, not '$TREERANK_PREFIX'" ;;
esac

libdir=$(tidy "$TREERANK_LIBDIR")
libdir=${libdir#"$prefix"/}
case /$libdir/ in
//* | */../* | */./*) fail "LIBDIR must name a directory inside PREFIX, such as lib64, not '$TREERANK_LIBDIR'" ;;
esac

root=$(tidy "$TREERANK_DESTDIR")$prefix

# A path as a .pc file spells it.
pc_path() {
    printf '%s\n' "$1" | sed 's/[[:blank:]\\"#'\'']/\\&/g'
}

# fill NAME VALUE copies its input with VALUE in place of @NAME@.
fill() {
    sed "s|@$1@|$(printf '%s\n' "$2" | sed 's/[\\&|]/\\&/g')|g"
}

# The compiler adds libc and its unwinder by itself, and naming libgcc_s would break `cc -static`.
private_libs() {
    tr ' ' '\n' <"$build/native-static-libs" | grep -vx -e -lgcc_s -e -lc | paste -s -d ' ' -
}

install_file() {
    install -m "$1" "$2" "$3"
}

install_link() {
    ln -sf "$2" "$3"
}

install_template() {
    libs=$(private_libs)
    rm -f "$3"
    fill VERSION "$version" <"$2" |
        fill SONAME "$soname" |
        fill PRIVATE_LIBS "$libs" |
        fill LIBDIR_TO_PREFIX "$(printf '%s\n' "$libdir" | sed 's|[^/][^/]*|..|g')" |
        fill LIBDIR "$(pc_path "$libdir")" |
        fill PREFIX "$(pc_path "$prefix")" >"$3"
    chmod "$1" "$3"
}

# entry KIND MODE SOURCE DESTINATION: one list serves both actions, so they cannot drift apart.
entry() {
    destination=$root/$4
    if [ "$action" = install ]; then
        mkdir -p "${destination%/*}"
        "install_$1" "$2" "$3" "$destination"
        printf 'installed %s\n' "$destination"
    elif [ -e "$destination" ] || [ -L "$destination" ]; then
        rm "$destination"
        printf 'removed %s\n' "$destination"
    else
        printf 'not there: %s\n' "$destination"
    fi
}

package=$libdir/cmake/treerank
entry file 644 include/treerank.h include/treerank.h
entry file 644 include/treerank.hpp include/treerank.hpp
entry file 644 "$build/release/libtreerank.a" "$libdir/libtreerank.a"
entry file 755 "$build/release/libtreerank.so" "$libdir/libtreerank.so.$version"
entry link - "libtreerank.so.$version" "$libdir/$soname"
entry link - "$soname" "$libdir/libtreerank.so"
entry template 644 packaging/treerank.pc.in "$libdir/pkgconfig/treerank.pc"
entry template 644 packaging/treerank-config.cmake.in "$package/treerank-config.cmake"
entry template 644 packaging/treerank-config-version.cmake.in "$package/treerank-config-version.cmake"

if [ "$action" = uninstall ]; then
    # The other directories are shared with other packages.
    if [ -d "$root/$package" ] && [ -z "$(ls -A "$root/$package")" ]; then
        rmdir "$root/$package"
    fi
elif [ -z "$TREERANK_DESTDIR" ]; then
    printf 'For programs to find %s, run ldconfig (a system prefix) or add %s to LD_LIBRARY_PATH.\n' \
        "$soname" "$root/$libdir"
fi
