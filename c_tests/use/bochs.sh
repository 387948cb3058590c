#!/bin/sh
# Runs the AVX-512 code under Bochs, since QEMU has none. Run by `make test-bochs`.
. c_tests/use/common.sh
need bochs bochs
need busybox busybox-static
need cpio cpio
need genisoimage genisoimage
[ -f "${BOCHS_KERNEL-}" ] || { echo "Set BOCHS_KERNEL to a Linux kernel, or source .ci/packages.sh" >&2; exit 1; }

# Writes boot.iso, whose Linux runs the tests and reports on the serial port.
make_image() {
    mkdir -p root/bin root/dev root/proc iso
    cp "$(command -v busybox)" "$BUILD/tests/arrays" "$BUILD/tests/dispatch" "$BUILD/tests/layouts" "$BUILD/tests/norms" \
        "$BUILD/tests/sums" "$BUILD/tests/matrices" "$BUILD/tests/units" "$lib/libhypot.so.1" root/bin
    # shellcheck disable=SC2046
    cp --parents -L $(ldd "$BUILD/tests/arrays" | grep -o '/[^ ]*') root
    cat >root/init <<'END'
#!/bin/busybox sh
export EXPECTED_SKIPS='^$'
/bin/dispatch none /bin/libhypot.so.1 && /bin/arrays 1 /bin/libhypot.so.1 --bochs &&
    /bin/norms 1 /bin/libhypot.so.1 --bochs && /bin/layouts 1 /bin/libhypot.so.1 --bochs &&
    /bin/sums 1 /bin/libhypot.so.1 --bochs && /bin/matrices 1 /bin/libhypot.so.1 --bochs && /bin/units 1 /bin/libhypot.so.1 --bochs
echo "tests ended with status $?"
/bin/busybox sleep 1000
END
    chmod +x root/init
    (cd root && find . | cpio --quiet -o -H newc) >iso/initrd
    cp "$BOCHS_KERNEL" iso/linux
    cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 iso
    echo 'default linux initrd=initrd quiet console=ttyS0 mitigations=off clearcpuid=xsaves,xsavec,pku' >iso/isolinux.cfg
    genisoimage -quiet -o boot.iso -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table iso
}

runs_under_bochs() {
    make_image
    cat >bochsrc <<END
cpu: model=corei7_skylake_x, ips=100000000
megs: 512
display_library: term
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=$scratch/serial
speaker: enabled=0
sound: driver=dummy
log: bochs.log
END
    echo c >commands
    : >"$scratch/serial"
    # Bochs ignores SIGTERM.
    TERM=vt100 bochs -q -f bochsrc -rc commands </dev/null >screen 2>&1 &
    emulator=$!
    set +x
    seconds=0
    while [ $((seconds += 1)) -lt 1200 ] && kill -0 $emulator && ! grep -q 'tests ended with status [0-9]' "$scratch/serial"; do sleep 1; done
    kill -9 $emulator || tail bochs.log
    grep 'hypot_array .*: 512-bit FMA' "$scratch/serial"
    grep 'tests ended with status 0' "$scratch/serial"
}

check "the AVX-512 code, under Bochs" runs_under_bochs
sed 's/^/      /' "$scratch/serial"
finish
