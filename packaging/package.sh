#!/bin/sh
# usage: package.sh FOLDER NAME
#
# Packs what install.sh installs as FOLDER/NAME.tar.gz. make passes the rest in the environment.
set -eu
folder=$1 name=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
hypot_destdir=$work hypot_is_movable=yes hypot_prefix=/$name hypot_bindir=/$name/bin hypot_libdir=/$name/lib \
    hypot_includedir=/$name/include hypot_mandir=/$name/share/man hypot_licensedir=/$name/share/licenses/libhypot \
    sh packaging/install.sh install >/dev/null
# `make dist` gives each of its files the commit's time.
if [ -e .git ]; then commit_time=$(git log -1 --format=%ct); else commit_time=$(date -r Cargo.toml +%s); fi
sh packaging/pack.sh "$work" "$name" "$commit_time" >"$folder/$name.tar.gz"
