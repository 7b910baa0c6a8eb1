"""DXF drawings. Each layer is one feature, made of the entities on it."""

import io
import logging
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import ezdxf
import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.entities import DXFTagStorage
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44

from boreplan.errors import InputError
from boreplan.readers.sites.entities import REDRAW, entity_marks
from boreplan.readers.sites.shapes import MAX_COORDINATE, XREF, Drawing, Feature, Mark, Part, check_vertices
from boreplan.readers.text import quoted

_UNITS = {0: None, 1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "us_ft"}  # by $INSUNITS
_TOLERANCE_M = 0.001  # between a curve and its chords, and between ends that meet
_MAX_ENTITIES = 200_000
_FEET_LABEL = re.compile(r"""[\d.,]+ ?(ft|'([ -]+[\d /]+")?)""")  # 197.5' or 60'-0", but no bearing

# ezdxf logs every oddity that it repairs; without a handler they would land among our messages.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def dxf_drawing(source: str, data: bytes | str, metres: Callable[[str | None], float]) -> Drawing:
    """`data` is text, or the bytes of a binary or legacy file. `metres` says how long its unit really is."""
    try:
        document = _document(data)
        code = document.header.get("$INSUNITS", 0)
        stated = _UNITS.get(code, f"$INSUNITS {code}")
        tolerance = _TOLERANCE_M / metres(stated)
        layers = _layers(source, document, tolerance)
        hint, text_height = _lettering(document)
        sheets = [layout.name for layout in document.layouts if layout.is_any_paperspace and len(layout)]
    except InputError:
        raise
    except Exception as error:  # ezdxf lets many kinds of error through on a damaged file
        raise InputError(source, f"cannot be read as DXF: {error!s:.120}") from None
    parts = [Part(f"layout {quoted(name)}", "paper space is not on the ground") for name in sheets]
    return Drawing(
        source, layers, None, stated, "DXF", tolerance, parts, unit_hint=hint, text_height=text_height
    )


def _lettering(document: Any) -> tuple[str | None, float]:
    """The imperial unit that its settings or labels speak of, and the usual height of its text."""
    texts = document.modelspace().query("TEXT MTEXT")
    heights = [text.dxf.height if text.dxftype() == "TEXT" else text.dxf.char_height for text in texts]
    is_in_feet = any(_FEET_LABEL.fullmatch(text.plain_text().strip()) for text in texts)
    hint = "ft" if is_in_feet or document.header.get("$MEASUREMENT") == 0 else None
    is_in_inches = document.header.get("$LUNITS") in (3, 4)  # engineering and architectural
    return "in" if is_in_inches else hint, float(np.median(heights or [0]))


def _document(data: bytes | str) -> Any:
    if isinstance(data, str):
        return ezdxf.read(io.StringIO("\n".join(map(str.rstrip, data.lstrip().split("\n")))))
    if data.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(data))
    if b"EOF" not in data[-1000:]:
        raise ValueError("it is cut short")
    # This is recover.read without its audit, which deletes damaged entities and forgets their layers.
    document = Document()
    document._load_section_dict(recover.Recover.run(io.BytesIO(data)).section_dict)
    return document


def _layers(source: str, document: Any, tolerance: float) -> list[Feature]:
    own: dict[str, list[tuple[int, Mark]]] = defaultdict(list)
    inserted: dict[str, list[Mark]] = defaultdict(list)
    spellings: dict[str, str] = {}
    blocks: dict[str, dict[str, None]] = defaultdict(dict)  # the names of those inserted on each layer
    vertices = 0
    for count, (entity, layers, placing) in enumerate(_entities(document.modelspace(), (), None)):
        if count >= _MAX_ENTITIES:
            raise InputError(source, f"has more than the limit of {_MAX_ENTITIES:,} entities")
        *above, layer = (spellings.setdefault(name.casefold(), name) for name in layers)
        if entity.dxftype() == "INSERT":
            blocks[layer][entity.dxf.name or ""] = None
        for mark in _marks(entity, layer, placing, tolerance):
            check_vertices(source, vertices := vertices + sum(map(len, mark.rings)))
            own[layer].append((count, mark))
            for name in set(above) - {layer}:
                inserted[name].append(mark)
    return [
        Feature(
            index, [mark for _, mark in own[name]], (name,), inserted=inserted[name], tags=(*blocks[name],)
        )
        for index, name in enumerate(sorted(spellings.values(), key=lambda name: _rank(own[name])))
    ]


def _rank(marks: list[tuple[int, Mark]]) -> tuple[int, int]:
    """Cases choose layers by index: those with lines come first, then those with hatches, then the rest."""
    ranks = {"line": 0, "hatch": 1}
    drawn = ((count, mark) for count, mark in marks if any(len(ring) > 1 for ring in mark.rings))
    return min(((ranks.get(mark.form, 2), count) for count, mark in drawn), default=(3, 0))


def _entities(
    entities: Iterable[Any], above: tuple[str, ...], placing: Matrix44 | None
) -> Iterator[tuple[Any, tuple[str, ...], Matrix44 | None]]:
    """Every entity, with the layers of the insertions that lead to it and then its own, and its placing."""
    if len(above) > 20:
        raise ValueError("a block contains itself")
    for entity in entities:
        layer = _layer(entity)
        layers = (*above, above[-1] if above and layer == "0" else layer)  # 0 is the insertion's layer
        if entity.dxftype() != "INSERT" or (block := _block(entity)) is None:
            yield entity, layers, placing
            continue
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield entity, layers, placing
            matrix = insert.matrix44()
            yield from _entities(block, layers, matrix if placing is None else matrix @ placing)


def _layer(entity: Any) -> str:
    if isinstance(entity, DXFTagStorage):  # another program's own kind
        return next((tag.value for tag in entity.xtags if tag.code == 8), "0")
    return entity.dxf.layer if entity.dxf.hasattr("layer") else "0"


def _block(insert: Any) -> Any:
    """What an insertion shows, or None if that is not in this file."""
    block = insert.block() if insert.dxf.name else None
    return None if block is None or block.block.is_xref or block.block.is_xref_overlay else block


def _marks(entity: Any, layer: str, placing: Matrix44 | None, tolerance: float) -> list[Mark]:
    kind = entity.dxftype()
    if kind == "INSERT" and _block(entity) is None:
        remedy = "it is not in this file; bind it, or list its own file among the exclusions in its place"
        return [Mark(f"{XREF} {quoted(entity.dxf.name or '')}", "unknown", remedy=remedy, layer=layer)]
    if kind == "INSERT":
        return [Mark("ATTRIB", "text", layer=layer) for _ in entity.attribs]
    try:
        marks = entity_marks(entity, layer, placing, tolerance)
        if not all(np.all(np.abs(ring) < MAX_COORDINATE) for mark in marks for ring in mark.rings):
            raise ValueError("a coordinate is not a finite number")
    except Exception as error:  # it matters only if its layer is used
        return [Mark(kind, "unknown", remedy=f"it is damaged ({error!s:.80}); {REDRAW}", layer=layer)]
    return marks
