#!/bin/sh
# Fails if a layer names one that comes after it. Run by `make test-rust`.
set -eu

# one_way FOLDER BEFORE AFTER LAYER...: a mention of a layer is its name between those two patterns.
one_way() {
    folder=$1 before=$2 after=$3
    shift 3
    while [ $# -gt 1 ]; do
        layer=$1
        shift
        later=$(echo "$*" | tr ' ' '|')
        # shellcheck disable=SC2046
        if grep -rnE "$before($later)$after" $(ls -d "$folder/$layer" "$folder/$layer.rs" 2>/dev/null) /dev/null; then
            echo "FAIL  $folder/$layer names a later layer" && exit 1
        fi
    done
}

# src/lib.rs lists the layers in order. A module of another layer can only be reached through `crate`.
layers=$(sed -n 's/^mod \(.*\);/\1/p' src/lib.rs)
# shellcheck disable=SC2086
one_way src '(crate::|crate::\{([^}]*[ ,])?|super::super::)' '\b' $layers
one_way c_tests 'include "\.\./' / base oracle cases calls checks paper demo use targets firmware
echo "ok    each layer of src and of c_tests names only those before it"
