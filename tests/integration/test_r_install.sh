#!/bin/sh
# Installs the last commit's R package in each of three ways, outside the checkout, and runs the tour.
set -eu

: "${R:=R}"
unset TREERANK_LIBRARY R_LIBS
checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Cargo goes by the times of files, so the newest source is built first and serves the others too.
git clone --quiet --no-local "$checkout" clone
mkdir from_git from_clone from_tarball

"$R" --no-echo --vanilla -e "remotes::install_git('file://$work/clone', subdir = 'r', git = 'external',
    lib = 'from_git', dependencies = FALSE, upgrade = 'never')"

"$R" CMD build --no-build-vignettes clone/r
(cd clone && "$R" CMD INSTALL --library=../from_clone r)
[ -z "$(git -C clone status --porcelain)" ] || { echo "installing changed the clone" >&2; exit 1; }

# Neither the tarball nor an installed package may need the clone.
rm -rf clone
"$R" CMD INSTALL --library=from_tarball treerank_*.tar.gz

for library in from_git from_clone from_tarball; do
    "$R" --no-echo --vanilla -e "library(treerank, lib.loc = '$library')" \
        -e "source('$library/treerank/examples/tour.R')" >/dev/null
    echo "$library: the tour ran"
done
