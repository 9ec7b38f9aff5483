# shellcheck shell=bash
# Sourced by the scripts beside it: installs tools from PyPI, for the tests that use them if they are there.

# need_pypi_tools FOLDER: makes a virtual environment there, and puts it last on PATH.
need_pypi_tools() {
    local cocotb=cocotb version
    need_packages python3-venv libpython3-dev verilator
    version=$(verilator --version | cut -d' ' -f2)
    if [[ $(printf '%s\n' 5.036 "$version" | sort -V | head -n 1) != 5.036 ]]; then
        cocotb='cocotb<2' # cocotb 2 takes no older Verilator
    fi
    [[ -x $1/bin/pip ]] || /usr/bin/python3 -m venv "$1"
    "$1/bin/pip" install --quiet "$cocotb" 'fusesoc>=2.4.7,<3' 'edalize>=0.6.8,<0.7' \
        'vunit_hdl>=4.7.1,<5' 'amaranth>=0.5.10,<0.6' 'migen>=0.10,<0.11' \
        'gpiozero>=2,<3' 'lgpio>=0.2.2,<0.3' 'rpi-lgpio>=0.6,<0.7' 'gpiod>=2,<3' \
        'adafruit-blinka>=10,<11' 'adafruit-circuitpython-ssd1306>=2.12,<3'
    PATH=$PATH:$(realpath "$1")/bin
}
