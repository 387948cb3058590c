#!/bin/sh
# usage: pack.sh FOLDER NAME TIME
#
# Writes FOLDER/NAME as a tar.gz whose bytes depend on the files' contents and that time alone, so that a packager can pin
# their checksum. It needs GNU tar.
set -eu
LC_ALL=C tar -C "$1" --format=gnu --sort=name --mtime="@$3" --owner=0 --group=0 --numeric-owner \
    --mode='a=rX,u+w,a-s' -cf "$1/packed.tar" "$2"
gzip --no-name --best <"$1/packed.tar"
