"""ONNX Runtime, set up for a small machine on which several models take turns."""

import ctypes
from pathlib import Path

import onnxruntime

_trim = getattr(ctypes.CDLL(None), "malloc_trim", None)  # only glibc has it


def open_session(path: Path, threads: int) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    options.enable_cpu_mem_arena = False  # each model would keep its longest input's memory for good
    options.enable_mem_pattern = False  # no two inputs are of one length
    options.add_session_config_entry("session.force_spinning_stop", "1")
    session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    release_memory()
    return session


def release_memory() -> None:
    """Hand freed memory back to the system; loading a model leaves a copy of its weights in the heap."""
    if _trim:
        _trim(0)
