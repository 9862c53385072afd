"""Builds `firmware_app._native`. setup.py runs this from the project's root."""

import re
from pathlib import Path

from cffi import FFI

# setuptools wants paths relative to the root.
NATIVE = Path("native")
HEADER = NATIVE / "include" / "wayword.h"

ffibuilder = FFI()
# The public header is the declarations: without its preprocessor lines, cffi reads it as it is.
ffibuilder.cdef(re.sub(r"(?m)^#.*$", "", HEADER.read_text(encoding="utf-8")))
ffibuilder.set_source(
    "firmware_app._native",
    '#include "wayword.h"',
    sources=sorted(map(str, NATIVE.glob("src/*.c"))),
    depends=[str(HEADER), *sorted(map(str, NATIVE.glob("src/*.h")))],
    include_dirs=[str(HEADER.parent)],
    extra_compile_args=["-std=c11", "-O2", "-fvisibility=hidden"],
)
