"""ONNX Runtime, set up for a small machine on which several models take turns."""

from pathlib import Path

import onnxruntime

from firmware_app._memory import release_memory


def open_session(model: Path | bytes, threads: int) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    options.enable_cpu_mem_arena = False  # each model would keep its longest input's memory for good
    options.enable_mem_pattern = False  # no two inputs are of one length
    options.add_session_config_entry("session.force_spinning_stop", "1")
    session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    session._model_bytes = None  # kept only to try another provider
    release_memory()  # loading leaves a copy of the weights in the heap
    return session
