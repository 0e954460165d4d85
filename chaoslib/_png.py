"""Two ways to encode a picture: quickly for a live frame, and compactly for storing."""

import io
import struct
import zlib

import numpy as np
from PIL import Image


def quick_png(picture: Image.Image) -> bytes:
    """An RGB PNG with no row filters. Pillow always tries them, which takes three times as long."""
    rows = np.pad(np.asarray(picture).reshape(picture.height, -1), ((0, 0), (1, 0)))
    header = struct.pack(">IIBBBBB", *picture.size, 8, 2, 0, 0, 0)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.tobytes(), 1), b"IEND"
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def compact(png: bytes) -> bytes:
    """The same picture in 256 colours, at about a third of the size."""
    picture, smaller = Image.open(io.BytesIO(png)).convert("RGB"), io.BytesIO()
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(smaller, "png")
    return smaller.getvalue()
