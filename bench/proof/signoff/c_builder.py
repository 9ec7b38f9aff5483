"""Builds a C mutant: compiles what its edit reaches, and links that ahead of the real library."""

import shlex
import shutil
import subprocess
from pathlib import Path

from .mutants import Mutant
from .project import SOURCE, output_of

MODEL = SOURCE / "c_ref" / "src"


class CBuilder:
    """Works on a copy of the model in a folder of its own."""

    def __init__(self, build: Path, folder: Path):
        self.build, self.folder, self.program = build, folder, folder / "oledcosim"
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(MODEL, folder)
        rule = output_of("ninja", "-C", build, "-t", "commands", "-s", "oledcosim")
        self.link = shlex.split(next(step for step in rule.split("&&") if " -o " in step))
        self.link[self.link.index("-o") + 1] = str(self.program)
        # Undefined behaviour traps, as in the sanitized tests, rather than survive by luck.
        self.compiler = ["cc", "-std=c11", "-O1", "-w", "-fPIC", "-I.", f"-I{SOURCE}/c_ref/include",
                         "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"]
        units = [str(path.relative_to(folder)) for path in sorted(folder.rglob("*.c"))]
        self.inputs = {unit: output_of(*self.compiler, "-MM", unit, cwd=folder).split()
                       for unit in units}
        self.originals: dict[str, bytes | None] = {}

    def compile(self, unit: str) -> bytes | None:
        done = subprocess.run([*self.compiler, "-c", unit, "-o", f"{unit}.o"], cwd=self.folder,
                              capture_output=True, check=False)
        return (self.folder / f"{unit}.o").read_bytes() if done.returncode == 0 else None

    def changed_objects(self, mutant: Mutant) -> list[str] | None:
        """Those whose machine code the edit changes; None if it does not compile."""
        name = str((SOURCE / mutant.path).relative_to(MODEL))
        units = [unit for unit, inputs in self.inputs.items() if name in inputs]
        for unit in set(units) - set(self.originals):
            self.originals[unit] = self.compile(unit)
        copy, edit = self.folder / name, mutant.edit
        source = copy.read_text()
        copy.write_text(f"{source[:edit.start]} {edit.new} {source[edit.end:]}")
        objects = {unit: self.compile(unit) for unit in units}
        copy.write_text(source)
        if None in objects.values():
            return None
        return [f"{self.folder}/{unit}.o" for unit, code in objects.items()
                if code != self.originals[unit]]

    def faultless_program(self) -> Path:
        """All of the model, compiled as its mutants will be."""
        self.originals = {unit: self.compile(unit) for unit in self.inputs}
        return self.link_program([f"{self.folder}/{unit}.o" for unit in self.inputs])

    def link_program(self, objects: list[str]) -> Path:
        output_of(self.link[0], *objects, *self.link[1:], cwd=self.build)
        return self.program
