"""Cuts an ONNX model in two, on its bytes: the `onnx` library would hold three copies of the weights."""

from collections.abc import Iterator
from typing import NamedTuple

# Field numbers in onnx.proto.
_GRAPH = 7
_NODE, _WEIGHTS, _INPUT, _OUTPUT = 1, 5, 11, 12
_NODE_INPUT, _NODE_OUTPUT, _NODE_NAME, _WEIGHTS_NAME = 1, 2, 3, 8
_VARINT, _SIZED, _FIXED_SIZES = 0, 2, {1: 8, 5: 4}
_FLOAT_TENSOR = b"\x12\x04\x0a\x02\x08\x01"  # a value's type, of any shape


class _Field(NamedTuple):
    number: int
    whole: memoryview
    value: memoryview


def split_before(model: memoryview, node_name: str) -> tuple[bytes, bytes] | None:
    """The nodes before this one, and the rest; None unless a single tensor passes between them."""
    outer = list(_fields(model))
    graph = [field for each in outer if each.number == _GRAPH for field in _fields(each.value)]
    nodes = [field for field in graph if field.number == _NODE]
    cut = next((n for n in reversed(range(len(nodes))) if node_name in _texts(nodes[n], _NODE_NAME)), None)
    if cut is None:
        return None
    weights = {_texts(field, _WEIGHTS_NAME)[0]: field for field in graph if field.number == _WEIGHTS}
    inputs, outputs = ([field for field in graph if field.number == kind] for kind in (_INPUT, _OUTPUT))
    made = {name for node in nodes[cut:] for name in _texts(node, _NODE_OUTPUT)}
    passed = _needed(nodes[cut:]) - made - set(weights)
    if len(passed) != 1 or len(outputs) != 1:
        return None
    name = passed.pop().encode()
    between = _heading(1, len(name)) + name + _FLOAT_TENSOR

    def part(own: list[_Field], ends: list[_Field], new_end: int) -> bytes:
        used = [weights[name] for name in sorted(_needed(own)) if name in weights]
        body = [field.whole for field in (*own, *used, *ends)]
        body.append(memoryview(_heading(new_end, len(between)) + between))
        rest = (field.whole for field in outer if field.number != _GRAPH)
        return b"".join([*rest, _heading(_GRAPH, sum(map(len, body))), *body])

    return part(nodes[:cut], inputs, _OUTPUT), part(nodes[cut:], outputs, _INPUT)


def _needed(nodes: list[_Field]) -> set[str]:
    return {name for node in nodes for name in _texts(node, _NODE_INPUT) if name}


def _texts(message: _Field, number: int) -> list[str]:
    return [str(field.value, "utf-8") for field in _fields(message.value) if field.number == number]


def _fields(data: memoryview) -> Iterator[_Field]:
    end = 0
    while (start := end) < len(data):
        key, value = _varint(data, start)
        if key & 7 == _SIZED:
            size, value = _varint(data, value)
            end = value + size
        else:
            end = _varint(data, value)[1] if key & 7 == _VARINT else value + _FIXED_SIZES[key & 7]
        yield _Field(key >> 3, data[start:end], data[value:end])


def _varint(data: memoryview, place: int) -> tuple[int, int]:
    """The number, and where it ends."""
    number = shift = 0
    while data[place] & 0x80:
        number |= (data[place] & 0x7F) << shift
        place, shift = place + 1, shift + 7
    return number | data[place] << shift, place + 1


def _heading(number: int, size: int) -> bytes:
    encoded = bytearray([number << 3 | _SIZED])
    while size > 0x7F:
        encoded.append(size & 0x7F | 0x80)
        size >>= 7
    return bytes([*encoded, size])
