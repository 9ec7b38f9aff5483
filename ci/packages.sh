# shellcheck shell=bash
# Sourced by the scripts beside it: installs the Debian packages that are missing.

# shellcheck disable=SC2034  # the scripts that source this file choose among the lists
{
    build_packages=(build-essential cmake ninja-build pkg-config verilator libpng-dev libzip-dev
        libjansson-dev zlib1g-dev liblz4-dev libgif-dev libelf-dev libdw-dev)
    demo_packages=(python3 python3-luma.oled)
    test_packages=(iverilog ghdl yosys sigrok-cli gtkwave libsystemc-dev libsimavr-dev
        gcc-avr avr-libc arduino-core-avr arduino-builder i2c-tools libgpiod-dev dpkg-dev file git
        gcc-arm-none-eabi libunicorn-dev gcc-riscv64-unknown-elf opensta python3-pytest
        python3-numpy ngspice)
    lint_packages=(clang-format clang-tidy shellcheck flake8 mypy)
}

# need_packages NAME...
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "Not a Debian system. Install what matches these packages: $*" >&2
        return 0
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Missing packages. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}
