"""The stored pictures of one test: their files, and the new ones that are waiting to be written."""

import hashlib
import os
import re
from pathlib import Path
from typing import Optional

from .picture import Picture

_LONGEST_NAME = 80


def file_name(name: str) -> str:
    """Where a name has to be changed to suit a file, a hash keeps it apart from others."""
    safe = re.sub(r"[^A-Za-z0-9_.,=+\[\]-]", "_", name)
    if safe == name and len(name) <= _LONGEST_NAME:
        return name
    digest = hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()
    return f"{safe[:_LONGEST_NAME]}-{digest[:8]}"


class Snapshots:
    def __init__(self, folder: Path, test_name: str, update: bool) -> None:
        self.folder, self.stem, self.update = folder, file_name(test_name), update
        self.pending: dict[Path, Picture] = {}  # to be written, if the test passes
        self.taken: dict[Path, Picture] = {}  # in this run, whether they changed or not
        self._unnamed = 0

    def path_for(self, name: Optional[str]) -> Path:
        """Snapshots with no name are numbered from the second on. No stem holds an @."""
        if name is None:
            self._unnamed += 1
            name = str(self._unnamed) if self._unnamed > 1 else ""
        return self.folder / f"{self.stem}{name and '@'}{file_name(name)}.png"

    def path_for_difference(self, run_name: str) -> Optional[Path]:
        """Beside the snapshots, if there are any. Those of an earlier run are removed."""
        if not self.folder.is_dir():
            return None
        for path in self.folder.iterdir():
            if re.fullmatch(re.escape(run_name) + r"\.diff(-[0-9]+)?\.png", path.name):
                path.unlink()
        return self.folder / f"{run_name}.diff.png"

    def write(self) -> list[str]:
        """Gives a line for each file. Each is replaced whole or not at all."""
        lines = []
        for path, picture in self.pending.items():
            verb = "updated" if path.exists() else "made"
            self.folder.mkdir(parents=True, exist_ok=True)
            draft = path.with_name(f".{path.name}.{os.getpid()}")
            try:
                draft.write_bytes(picture.to_png())
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
            lines.append(f"{verb} {path}{'' if any(picture.levels) else ', which is blank'}")
        return lines
