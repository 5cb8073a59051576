"""Writes one picture into a folder in each way that people save images, beside the plain files they should equal."""

import struct
import sys
import zlib
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
folder = Path(sys.argv[1])


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def write_png(name, pixels, colour_type, interlaced=False, extra=b"", size=None):
    """Pillow writes neither interlaced nor 16-bit colour files."""
    passes = [pixels[y::dy, x::dx] for x, y, dx, dy in ADAM7] if interlaced else [pixels]
    rows = b"".join(b"\0" + row.tobytes() for part in passes for row in part)
    header = struct.pack(">IIBBBBB", *(size or pixels.shape[1::-1]), 8 * pixels.itemsize, colour_type, 0, 0, interlaced)
    chunks = chunk(b"IHDR", header) + extra + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")
    (folder / name).write_bytes(b"\x89PNG\r\n\x1a\n" + chunks)


def deep(image):
    return (np.asarray(image).astype(np.uint16) * 257).astype(">u2")


colour = Image.new("RGB", (96, 64), "white")
ImageDraw.Draw(colour).rectangle((0, 0, 95, 15), fill=(20, 40, 120))
ImageDraw.Draw(colour).ellipse((16, 24, 60, 56), fill=(220, 120, 30))
grey = colour.convert("L")

colour.save(folder / "colour.png")
colour.quantize(8).save(folder / "colour-paletted.png")
colour.convert("RGBA").save(folder / "colour-opaque-alpha.png")
colour.save(folder / "colour-lossless.webp", lossless=True)
colour.save(folder / "colour-animated.png", save_all=True, append_images=[colour.rotate(180)])
colour.save(folder / "colour-webp-misnamed.png", format="webp", lossless=True)
write_png("colour-interlaced.png", np.asarray(colour), 2, interlaced=True)
write_png("colour-16-bit.png", deep(colour), 2)
write_png("colour-16-bit-alpha.png", deep(colour.convert("RGBA")), 6)
write_png("colour-bad-profile.png", np.asarray(colour), 2, extra=chunk(b"iCCP", b"sRGB\0\0" + zlib.compress(b"junk")))

grey.convert("RGB").save(folder / "grey.png")
grey.save(folder / "grey-8-bit.png")
grey.convert("LA").save(folder / "grey-opaque-alpha.png")
write_png("grey-16-bit.png", deep(grey), 0)

colour.save(folder / "lossy.jpg", quality=95)
colour.save(folder / "lossy-progressive.jpg", quality=95, progressive=True)
colour.save(folder / "lossy.webp", quality=95)

for ink, level in [("white", 255), ("black", 0)]:
    for shape in ["ellipse", "rectangle"]:
        # The colour channels are the same everywhere: only alpha holds the shape.
        cutout = Image.new("RGBA", (96, 64), (level, level, level, 0))
        getattr(ImageDraw.Draw(cutout), shape)((16, 8, 80, 56), fill=ink)
        cutout.save(folder / f"{shape}-{ink}.png")
        cutout.quantize(2).save(folder / f"{shape}-{ink}-paletted.png")
        cutout.save(folder / f"{shape}-{ink}.webp", quality=95)

write_png("claims-40000-square.png", np.asarray(colour), 2, size=(40000, 40000))
