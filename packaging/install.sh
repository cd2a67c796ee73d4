#!/bin/sh
# Installs or uninstalls treerank. make/install.mk runs it from the top of the checkout.
set -eu
umask 022

action=$1 system=$2 version=$3 shared=$4 soname=$5 build=$6

# What the static archive needs beside libc and the unwinder, which the compiler adds by itself.
if [ "$system" = Darwin ]; then
    versioned=libtreerank.$version.dylib private_libs=
else
    versioned=$shared.$version private_libs='-lpthread -lm -ldl'
fi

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

# The way from a relative path back to where it starts.
way_back() {
    printf '%s\n' "$1" | sed 's|[^/][^/]*|..|g'
}

# `pkg-config --define-prefix` takes the directory above LIBDIR for the prefix, however deep that is.
# So the .pc file starts from there too: `between` is "/lib" for lib/x86_64-linux-gnu, and "" for lib.
between=/$libdir
between=${between%/*}

install_file() {
    install -m "$1" "$2" "$3"
}

# On macOS, a program finds a library by the path that the library names as its own.
install_library() {
    install_file "$@"
    if [ "$system" = Darwin ]; then
        install_name_tool -id "$prefix/$libdir/$soname" "$3"
    fi
}

install_link() {
    ln -sf "$2" "$3"
}

# The fifth byte of an ELF file is 1 for 32 bits and 2 for 64. macOS has only 64.
pointer_size() {
    if [ "$system" != Darwin ] && [ "$(od -An -tu1 -j4 -N1 "$build/$shared")" -eq 1 ]; then
        echo 4
    else
        echo 8
    fi
}

install_template() {
    rm -f "$3"
    fill VERSION "$version" <"$2" |
        fill POINTER_SIZE "$(pointer_size)" |
        fill SONAME "$soname" |
        fill VERSIONED "$versioned" |
        fill PRIVATE_LIBS "$private_libs" |
        fill LIBDIR_TO_PREFIX "$(way_back "$libdir")" |
        fill BACK_TO_PREFIX "$(way_back "$between")" |
        fill LIBDIR_NAME "$(pc_path "${libdir##*/}")" |
        fill ABOVE_LIBDIR "$(pc_path "$prefix$between")" >"$3"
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
for header in $(find include -type f | sort); do
    entry file 644 "$header" "$header"
done
entry file 755 "$build/treerank" bin/treerank
entry file 644 "$build/share/treerank.1" share/man/man1/treerank.1
entry file 644 "$build/share/treerank.bash" share/bash-completion/completions/treerank
entry file 644 "$build/share/_treerank" share/zsh/site-functions/_treerank
entry file 644 "$build/share/treerank.fish" share/fish/vendor_completions.d/treerank.fish
entry file 644 "$build/libtreerank.a" "$libdir/libtreerank.a"
entry library 755 "$build/$shared" "$libdir/$versioned"
entry link - "$versioned" "$libdir/$soname"
entry link - "$soname" "$libdir/$shared"
entry template 644 packaging/treerank.pc.in "$libdir/pkgconfig/treerank.pc"
entry template 644 packaging/treerank-config.cmake.in "$package/treerank-config.cmake"
entry template 644 packaging/treerank-config-version.cmake.in "$package/treerank-config-version.cmake"

if [ "$action" = uninstall ]; then
    # The other directories are shared with other packages.
    for own in "$root/$package" "$root/include/treerank"; do
        if [ -d "$own" ] && [ -z "$(ls -A "$own")" ]; then
            rmdir "$own"
        fi
    done
elif [ -z "$TREERANK_DESTDIR" ] && [ "$system" != Darwin ]; then
    printf 'For programs to find %s, run ldconfig (a system prefix) or add %s to LD_LIBRARY_PATH.\n' \
        "$soname" "$root/$libdir"
fi
