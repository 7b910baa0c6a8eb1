"""A case and a length in;
the stepper of that field as an FMU for co-simulation out."""

import io
import os
import re
from hashlib import sha256
from pathlib import Path
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from numpy.typing import ArrayLike

from boreplan.case import Case
from boreplan.errors import InputError
from boreplan.planning.stepping import field_model
from boreplan.stepping.model import SteppedField
from boreplan.writers.atomic import write_together
from boreplan.writers.fmu.binaries import binaries, toolchain
from boreplan.writers.fmu.description import model_description
from boreplan.writers.fmu.sources import sources

_LONGEST_IDENTIFIER = 60  # importers unpack into deep folders, and Windows limits a path


def write_fmu(
    case: Case, length_m: float, path: str | os.PathLike[str], positions: ArrayLike | None = None
) -> SteppedField:
    """Write what `stepper` runs as an FMI 2.0 FMU, and return that field. Needs the extra `fmu`."""
    path = Path(path)
    if path.suffix.lower() != ".fmu":
        raise InputError(str(path), "should end in .fmu")
    zig, headers = toolchain()
    model = field_model(case, length_m, positions)

    files = sources(case, model)
    guid = f"{{{UUID(bytes=sha256(b''.join(files.values())).digest()[:16])}}}"
    identifier = _identifier(path.stem)
    contents = {
        "modelDescription.xml": model_description(case, model, path.stem, identifier, guid),
        **binaries(zig, headers, files | {"guid.h": f'#define GUID "{guid}"\n'.encode()}, identifier),
        # The standard's headers ask that binaries carry their notice.
        "documentation/licenses/fmi2TypesPlatform.h": (headers / "fmi2TypesPlatform.h").read_bytes(),
    }
    write_together(path.parent, {path.name: _zipped(contents)})
    return model.field


def _identifier(name: str) -> str:
    """A name in C. Some importers keep all binaries in one folder, so different names must stay different."""
    if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and len(name) <= _LONGEST_IDENTIFIER:
        return name
    plain = re.sub(r"\W", "_", name, flags=re.ASCII)[: _LONGEST_IDENTIFIER - 13]
    return f"fmu_{plain}_{sha256(os.fsencode(name)).hexdigest()[:8]}"


def _zipped(contents: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, data in contents.items():
            entry = ZipInfo(name)  # undated, so that the same field gives the same file
            entry.external_attr = (0o100755 if name.startswith("binaries/") else 0o100644) << 16
            archive.writestr(entry, data, ZIP_DEFLATED)
    return buffer.getvalue()
