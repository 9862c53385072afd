"""Builds an ONNX graph whose matrices are quantized to int8 as they are added."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnx
from numpy.typing import ArrayLike, NDArray
from onnx import TensorProto, helper, numpy_helper

# Seven bits: with eight, x86 processors without VNNI overflow while they sum the products.
_LARGEST_WEIGHT = 63

Operand = str | ArrayLike  # the name of a value in the graph, or a constant
Shape = list[int | str]


class Int8Matrix(NamedTuple):
    """Names in the graph of an inputs-by-outputs matrix and of the scale of each column."""

    values: str
    scales: str


class Graph:
    def __init__(self, name: str) -> None:
        self._model = helper.make_model(
            helper.make_graph([], name, [], []), opset_imports=[helper.make_opsetid("", 20)], ir_version=9
        )
        self._graph = self._model.graph

    def input(self, name: str, shape: Shape, kind: int = TensorProto.FLOAT) -> str:
        self._graph.input.append(helper.make_tensor_value_info(name, kind, shape))
        return name

    def output(self, value: str, name: str, shape: Shape) -> None:
        self._graph.node.append(helper.make_node("Identity", [value], [name]))
        self._graph.output.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, shape))

    def constant(self, value: ArrayLike) -> str:
        array = np.asarray(value)
        if array.dtype.kind == "f":
            array = array.astype(np.float32)
        name = f"c{len(self._graph.initializer)}"
        self._graph.initializer.append(numpy_helper.from_array(array, name))
        return name

    def op(self, kind: str, *operands: Operand, **attributes: Any) -> str:
        return self.op_with_outputs(1, kind, *operands, **attributes)[0]

    def op_with_outputs(self, count: int, kind: str, *operands: Operand, **attributes: Any) -> list[str]:
        inputs = [x if isinstance(x, str) else self.constant(x) for x in operands]
        outputs = [f"n{len(self._graph.node)}_{i}" for i in range(count)]
        self._graph.node.append(helper.make_node(kind, inputs, outputs, **attributes))
        return outputs

    def split(self, x: str, parts: int) -> list[str]:
        return self.op_with_outputs(parts, "Split", x, axis=-1, num_outputs=parts)

    def stack(self, items: list[str]) -> str:
        return self.op("Concat", *[self.op("Unsqueeze", x, [0]) for x in items], axis=0)

    def quantized(self, rows: NDArray[np.float32]) -> Int8Matrix:
        """Add an outputs-by-inputs matrix. It is overwritten, to spare a copy of the largest tensor."""
        scales = np.maximum(np.maximum(rows.max(axis=1), -rows.min(axis=1)), 1e-12) / _LARGEST_WEIGHT
        rows /= scales[:, None]
        return Int8Matrix(self.constant(np.rint(rows, out=rows).astype(np.int8).T), self.constant(scales))

    def multiply(self, x: str, matrix: Int8Matrix) -> str:
        """The sequence that ONNX Runtime fuses into one dynamically quantized product."""
        values, scale, zero = self.op_with_outputs(3, "DynamicQuantizeLinear", x)
        product = self.op("Cast", self.op("MatMulInteger", values, matrix.values, zero), to=TensorProto.FLOAT)
        return self.op("Mul", product, self.op("Mul", scale, matrix.scales))

    def look_up(self, indices: str, matrix: Int8Matrix) -> str:
        """The matrix's columns at a batch of sequences of indices."""
        columns = self.op("Cast", self.op("Gather", matrix.values, indices, axis=1), to=TensorProto.FLOAT)
        return self.op(
            "Transpose", self.op("Mul", columns, self.op("Gather", matrix.scales, indices)), perm=[1, 2, 0]
        )

    def save(self, path: Path, metadata: Mapping[str, object]) -> None:
        helper.set_model_props(self._model, {key: str(value) for key, value in metadata.items()})
        onnx.save(self._model, path)
