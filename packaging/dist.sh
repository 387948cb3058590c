#!/bin/sh
# usage: dist.sh FOLDER NAME
#
# Packs the last commit as FOLDER/NAME.tar.gz. Cargo looks up even an optional dependency that is not in use, so the
# tarball takes copies of those along, and builds with no network. They patch the registry, and do not replace it,
# since a build of `core` from source needs it.
set -eu
folder=$(cd "$1" && pwd) name=$2 pack=$PWD/packaging/pack.sh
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
sh "$pack" "$work" "$name" "$commit_time" >"$folder/$name.tar.gz"
