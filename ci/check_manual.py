"""Checks every link of a manual, and every path that its shell listings name.

Usage: check_manual.py FOLDER [ROOT]. FOLDER holds README.md and docs. With ROOT, the manual is
that of a package unpacked there, and nothing may lead outside it or need a checkout unannounced.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

LISTING = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"""\]\(([^)\s]+)|\b(?:src|href)="([^"]+)"|^\[[^]]+\]: +(\S+)""", re.MULTILINE)
CHECKOUT_PATH = re.compile(
    r"(?<![^\s=])(?:\./)?(?:build/oledcosim|(?:bench|c_ref|ci|cmake|docs|vectors)/|rtl_model)\S*")
NEEDS_CHECKOUT = "# In a checkout"


def prose_of(page: Path) -> str:
    return LISTING.sub("", page.read_text())


def anchors_of(page: Path) -> set[str]:
    """As GitHub names them."""
    anchors: set[str] = set()
    for heading in re.findall(r"^#+ +(.*?) *$", prose_of(page), re.MULTILINE):
        text = re.sub(r"\]\([^)]*\)", "", heading)
        name = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        candidates = [name, *(f"{name}-{number}" for number in range(1, len(anchors) + 1))]
        anchors.add(next(anchor for anchor in candidates if anchor not in anchors))
    return anchors


def links_of(page: Path) -> list[str]:
    prose = re.sub(r"`[^`\n]*`", "code", prose_of(page))
    return [link for link in map("".join, LINK.findall(prose)) if not re.match(r"\w+:", link)]


def link_faults(page: Path, root: Path) -> Iterator[str]:
    for link in links_of(page):
        path, _, anchor = unquote(link).partition("#")
        target = (page.parent / path).resolve() if path else page
        if not target.exists() or not target.is_relative_to(root):
            yield f"the link {link} leads nowhere"
        elif anchor and target.suffix == ".md" and anchor not in anchors_of(target):
            yield f"the link {link} names no heading"


def listing_faults(page: Path, root: Path) -> Iterator[str]:
    for language, listing in LISTING.findall(page.read_text()):
        if language != "sh" or listing.startswith(NEEDS_CHECKOUT):
            continue
        commands = re.sub(r"(^|\s)#.*", "", listing)
        for path in CHECKOUT_PATH.findall(commands):
            yield f"a listing names {path}, which only a checkout has"
        for path in re.findall(r"/(usr/[\w/.*-]*oledcosim[\w/.*-]*)", commands):
            if not any(root.glob(path)):
                yield f"a listing names /{path}, which is not installed"


def main(folder: str, root: str = "") -> int:
    manual = Path(folder).resolve()
    pages = [manual / "README.md", *sorted((manual / "docs").rglob("*.md"))]
    faults = [f"{page}: {fault}" for page in pages
              for fault in (*link_faults(page, Path(root or manual).resolve()),
                            *(listing_faults(page, Path(root)) if root else ()))]
    links = sum(len(links_of(page)) for page in pages)
    print(*faults, f"{links} links on {len(pages)} pages: {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
