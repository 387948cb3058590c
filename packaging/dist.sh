#!/bin/sh
# usage: dist.sh FOLDER NAME
#
# Packs the last commit as FOLDER/NAME.tar.gz. Cargo looks up even an optional dependency that is not in use, so the
# tarball takes copies of those along, and builds with no network. They patch the registry, and do not replace it,
# since a build of `core` from source needs it.
set -eu
folder=$(cd "$1" && pwd) name=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
commit_time=$(git log -1 --format=%ct)
git archive --prefix="$name/" HEAD | tar -C "$work" -xf -
cd "$work/$name"
${CARGO:-cargo} vendor --quiet --locked vendor >/dev/null
mkdir .cargo
{
    echo '[patch.crates-io]'
    for crate in vendor/*; do echo "${crate#vendor/} = { path = \"$crate\" }"; done
} >.cargo/config.toml
${CARGO:-cargo} generate-lockfile --quiet --offline
# The bytes depend on the commit alone, so that a packager can pin their checksum.
LC_ALL=C tar -C "$work" --format=gnu --sort=name --mtime="@$commit_time" --owner=0 --group=0 --numeric-owner \
    --mode='a=rX,u+w,a-s' -cf "$work/packed.tar" "$name"
gzip --no-name --best <"$work/packed.tar" >"$folder/$name.tar.gz"
