"""The case file's document, and the files that it names."""

import io
import json
import re
import shutil
import zipfile
from collections.abc import Callable, Iterator
from glob import escape
from pathlib import Path
from typing import Any

import tomlkit

from boreplan import InputError, load_case
from boreplan.readers.cases.case_file import read_document
from boreplan.readers.cases.ghedesigner import is_ghedesigner
from boreplan.readers.text import MAX_FILE_BYTES, beside

Document = dict[str, Any]

MAX_FILES = 200

_PLAIN_NAME = re.compile(r'[^./\\:*?"<>|\x00-\x1f][^/\\:*?"<>|\x00-\x1f]{0,199}')
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")


def checked_name(name: str) -> str:
    if not _PLAIN_NAME.fullmatch(name):
        raise InputError("", f"{name!r:.80} is not a plain file name; rename the file")
    return name


def handed(folder: Path) -> dict[str, int]:
    """Each file's name, with a stamp that changes when it is replaced."""
    files = (path for path in sorted(folder.iterdir()) if not path.name.startswith("."))
    return {path.name: path.stat().st_mtime_ns // 1000 for path in files}


def opened(path: Path) -> Document:
    """A case file as the page holds it. Its values may be wrong, to be put right there."""
    document = read_document(path)
    if is_ghedesigner(document):
        document = load_case(path).model_dump(mode="json", exclude_defaults=True)
    elif "features" in document or "length_m" in document:
        load_case(path)  # which says what it is instead
    document.pop("$schema", None)
    try:
        return _mapped(json.loads(json.dumps(document, default=str, allow_nan=False)), str)
    except ValueError:
        raise InputError(str(path), "holds nan or inf, which no key takes") from None


def with_its_files(path: Path, folder: Path) -> Document:
    """The case of the command line. The files that it names come with it, as copies in one folder."""
    names: dict[Path, str] = {}

    def copied(text: str) -> str:
        source = beside(path.parent, text)
        try:
            if not (source.suffix and source.is_file() and source.stat().st_size <= MAX_FILE_BYTES):
                return text
        except (OSError, ValueError):
            return text
        if source not in names:
            stem = source.stem.lstrip(".")
            while any(folder.glob(f"{escape(stem)}{escape(source.suffix)}")):
                stem += "_"
            for each in _with_sidecars(source):
                shutil.copyfile(each, folder / f"{stem}{each.suffix}")
            names[source] = f"{stem}{source.suffix}"
        return names[source]

    return _mapped(opened(path), copied)


def put(folder: Path, name: str, data: bytes) -> None:
    """Another shapefile of the same name must not inherit the old one's coordinate system."""
    if (path := folder / checked_name(name)).exists():
        if path.read_bytes() == data:
            return
        for old in list(_with_sidecars(path))[1:]:
            old.unlink()
    elif len(handed(folder)) >= MAX_FILES:
        raise InputError("", f"The page holds its limit of {MAX_FILES} files; save, and start it anew")
    (part := folder / ".part").write_bytes(data)
    part.replace(path)


def as_toml(document: Document) -> str:
    return tomlkit.dumps(_mapped(document, str))


def with_files_zip(document: Document, name: str, folder: Path) -> bytes:
    texts: set[str] = set()
    _mapped(document, texts.add)
    files = {each for text in texts & handed(folder).keys() for each in _with_sidecars(folder / text)}
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(checked_name(f"{name}.toml"), as_toml(document))
        for path in sorted(files):
            archive.write(path, path.name)
    return packed.getvalue()


def _with_sidecars(path: Path) -> Iterator[Path]:
    yield path
    if path.suffix.lower() == ".shp":
        yield from (e for e in path.parent.glob(f"{escape(path.stem)}.*") if e.suffix.lower() in _SIDECARS)


def _mapped(node: Any, change: Callable[[str], Any]) -> Any:
    """With every text that may name a file changed, and without the nulls that TOML lacks."""
    if isinstance(node, dict):
        return {
            key: value if key == "notes" else _mapped(value, change)
            for key, value in node.items()
            if value is not None
        }
    if isinstance(node, list):
        return [_mapped(item, change) for item in node]
    return change(node) if isinstance(node, str) else node
