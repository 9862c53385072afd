"""Turns Whisper's CTranslate2 weights into the int8 ONNX pair that sherpa-onnx loads."""

import base64
import json
from pathlib import Path

import numpy as np
from onnx import TensorProto

from firmware_app.assets._ctranslate2 import Weights
from firmware_app.assets._onnx_graph import Graph, Shape

_HEAD_WIDTH = 64
_EMBEDDINGS = "decoder/embeddings/weight"
_AUDIO_POSITIONS = "encoder/position_encodings/encodings"
_TEXT_POSITIONS = "decoder/position_encodings/encodings"


def convert_whisper(source: Path, out: Path) -> None:
    """From model.bin, vocabulary.txt and config.json to encoder.onnx, decoder.onnx and tokens.txt."""
    weights = Weights(source / "model.bin")
    vocabulary = (source / "vocabulary.txt").read_text(encoding="utf-8").split("\n")
    config = json.loads((source / "config.json").read_bytes())
    encoder = _Transformer("encoder", weights)
    encoder.add_encoder()
    encoder.save(out / "encoder.onnx", _metadata(encoder, vocabulary, config))
    del encoder
    decoder = _Transformer("decoder", weights)
    decoder.add_decoder()
    decoder.save(out / "decoder.onnx", {})
    (out / "tokens.txt").write_text(_token_table(vocabulary), encoding="ascii")


class _Transformer(Graph):
    def __init__(self, name: str, weights: Weights) -> None:
        super().__init__(name)
        self.weights = weights
        self.vocabulary_size, self.width = weights.shape(_EMBEDDINGS)
        self.heads = self.width // _HEAD_WIDTH
        self.layers = sum(name.endswith("/attention/linear_2/bias") for name in weights.names())
        self.mel_bands = weights.shape("encoder/conv1/weight")[1]
        self.text_context = weights.shape(_TEXT_POSITIONS)[0]

    def add_encoder(self) -> None:
        x = self.input("mel", ["n_audio", self.mel_bands, "T"])
        for conv, stride in (("encoder/conv1", 1), ("encoder/conv2", 2)):
            kernel, bias = self.weights[f"{conv}/weight"], self.weights[f"{conv}/bias"]
            x = self.op("Gelu", self.op("Conv", x, kernel, bias, pads=[1, 1], strides=[stride]))
        x = self.op("Transpose", x, perm=[0, 2, 1])
        # Any length of audio, not only Whisper's 30 s: this is what makes a short phrase fast.
        frames = self.op("Shape", x, start=1, end=2)
        x = self.op("Add", x, self.op("Slice", self.weights[_AUDIO_POSITIONS], [0], frames, [0]))
        for i in range(self.layers):
            block = f"encoder/layer_{i}/self_attention"
            query, key, value = self.split(self._project(x, block), 3)
            x = self.op("Add", x, self._linear(self._attend(query, key, value), f"{block}/linear_1"))
            x = self._feed_forward(x, f"encoder/layer_{i}/ffn")
        x = self._norm(x, "encoder/layer_norm")
        pairs = [
            self.split(self._linear(x, f"decoder/layer_{i}/attention/linear_1"), 2)
            for i in range(self.layers)
        ]
        for side, kind in enumerate("kv"):
            self.output(
                self.stack([pair[side] for pair in pairs]), f"n_layer_cross_{kind}", self._by_layer("frames")
            )

    def add_decoder(self) -> None:
        tokens = self.input("tokens", ["n_audio", "n_tokens"], TensorProto.INT64)
        past = [self.input(f"in_n_layer_self_{kind}_cache", self._by_layer("past")) for kind in "kv"]
        audio = [self.input(f"n_layer_cross_{kind}", self._by_layer("frames")) for kind in "kv"]
        offset = self.input("offset", [1], TensorProto.INT64)
        end = self.op("Add", offset, self.op("Shape", tokens, start=1, end=2))
        embeddings = self.quantized(self.weights[_EMBEDDINGS])
        positions = self.op("Slice", self.weights[_TEXT_POSITIONS], offset, end, [0])
        x = self.op("Add", self.look_up(tokens, embeddings), positions)
        causal = np.triu(np.full((self.text_context, self.text_context), -1e9), 1)
        mask = self.op("Slice", self.op("Slice", causal, offset, end, [0]), [0], end, [1])
        # The cache grows with the text; a fixed one would be copied whole at every step.
        past = [self.op("Slice", cache, [0], offset, [2]) for cache in past]
        seen: tuple[list[str], list[str]] = ([], [])
        for i in range(self.layers):
            block = f"decoder/layer_{i}/self_attention"
            query, *fresh = self.split(self._project(x, block), 3)
            for layers, cache, new in zip(seen, past, fresh, strict=True):
                layers.append(self.op("Concat", self.op("Gather", cache, i), new, axis=1))
            mixed = self._attend(query, seen[0][i], seen[1][i], mask)
            x = self.op("Add", x, self._linear(mixed, f"{block}/linear_1"))
            block = f"decoder/layer_{i}/attention"
            key, value = (self.op("Gather", layers, i) for layers in audio)
            heard = self._attend(self._project(x, block), key, value)
            x = self.op("Add", x, self._linear(heard, f"{block}/linear_2"))
            x = self._feed_forward(x, f"decoder/layer_{i}/ffn")
        logits = self.multiply(self._norm(x, "decoder/layer_norm"), embeddings)
        self.output(logits, "logits", ["n_audio", "n_tokens", self.vocabulary_size])
        for kind, layers in zip("kv", seen, strict=True):
            self.output(self.stack(layers), f"out_n_layer_self_{kind}_cache", self._by_layer("seen"))

    def _by_layer(self, length: str) -> Shape:
        return [self.layers, "n_audio", length, self.width]

    def _linear(self, x: str, name: str) -> str:
        product = self.multiply(x, self.quantized(self.weights[f"{name}/weight"]))
        return self.op("Add", product, self.weights[f"{name}/bias"])

    def _norm(self, x: str, name: str) -> str:
        gain, bias = self.weights[f"{name}/gamma"], self.weights[f"{name}/beta"]
        return self.op("LayerNormalization", x, gain, bias, epsilon=1e-5)

    def _project(self, x: str, block: str) -> str:
        return self._linear(self._norm(x, f"{block}/layer_norm"), f"{block}/linear_0")

    def _feed_forward(self, x: str, block: str) -> str:
        return self.op("Add", x, self._linear(self.op("Gelu", self._project(x, block)), f"{block}/linear_1"))

    def _attend(self, query: str, key: str, value: str, mask: str = "") -> str:
        def by_head(x: str, order: list[int]) -> str:
            return self.op("Transpose", self.op("Reshape", x, [0, 0, self.heads, _HEAD_WIDTH]), perm=order)

        query = self.op("Mul", query, _HEAD_WIDTH**-0.5)
        scores = self.op("MatMul", by_head(query, [0, 2, 1, 3]), by_head(key, [0, 2, 3, 1]))
        if mask:
            scores = self.op("Add", scores, mask)
        mixed = self.op("MatMul", self.op("Softmax", scores, axis=-1), by_head(value, [0, 2, 1, 3]))
        return self.op("Reshape", self.op("Transpose", mixed, perm=[0, 2, 1, 3]), [0, 0, self.width])


def _metadata(model: _Transformer, vocabulary: list[str], config: dict[str, list[int]]) -> dict[str, object]:
    """What sherpa-onnx reads from the encoder's file."""

    def token(name: str) -> int:
        return vocabulary.index(f"<|{name}|>")

    def listed(items: list[int]) -> str:
        return ",".join(map(str, items))

    sizes = {"state": model.width, "head": model.heads, "layer": model.layers}
    return {
        "model_type": "whisper-base",
        "version": 1,
        "n_mels": model.mel_bands,
        "n_vocab": model.vocabulary_size,
        "n_audio_ctx": model.weights.shape(_AUDIO_POSITIONS)[0],
        "n_text_ctx": model.text_context,
        **{f"n_{side}_{name}": size for side in ("audio", "text") for name, size in sizes.items()},
        "is_multilingual": 1,
        "all_language_tokens": listed(config["lang_ids"]),
        "all_language_codes": ",".join(vocabulary[i][2:-2] for i in config["lang_ids"]),
        "non_speech_tokens": listed(config["suppress_ids"]),
        "sot_sequence": listed([token("startoftranscript"), token("en"), token("transcribe")]),
        "sot_index": 0,
        "sot": token("startoftranscript"),
        "eot": token("endoftext"),
        "blank_id": vocabulary.index("Ġ"),
        "translate": token("translate"),
        "transcribe": token("transcribe"),
        "sot_lm": token("startoflm"),
        "sot_prev": token("startofprev"),
        "no_speech": token("notimestamps") - 1,  # its name differs between vocabularies
        "no_timestamps": token("notimestamps"),
    }


def _token_table(vocabulary: list[str]) -> str:
    """Undo GPT-2's printable spelling of bytes; sherpa-onnx wants each token's bytes in base64."""
    printable = [*range(33, 127), *range(161, 173), *range(174, 256)]
    others = [byte for byte in range(256) if byte not in printable]
    byte_of = {chr(byte): byte for byte in printable} | {chr(256 + i): byte for i, byte in enumerate(others)}
    return "".join(
        f"{base64.b64encode(bytes(byte_of[character] for character in token)).decode()} {number}\n"
        for number, token in enumerate(vocabulary[: vocabulary.index("<|endoftext|>")])
        if token
    )
