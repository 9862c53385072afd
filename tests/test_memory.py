"""What is shared or left unparsed to save memory still gives the same answers."""

import random
from pathlib import Path

from lemminflect import config
from lemminflect.codecs.InflectionLUCodec import InflectionLUCodec
from lemminflect.codecs.LemmaLUCodec import LemmaLUCodec

from firmware_app._memory import release_memory
from firmware_app._settings import Settings, VoiceSettings
from firmware_app.languages.en import _word_tables
from firmware_app.languages.ja._sudachi import morphemes
from firmware_app.speech._voices import load_voice


def test_the_word_tables_give_what_the_library_s_own_do() -> None:
    for table, parsed in (
        (_word_tables._lemmatizer._getLemmaDict(), LemmaLUCodec.load(config.lemma_lu_fn)),
        (_word_tables._inflector._getInflDict(), InflectionLUCodec.load(config.inflection_lu_fn)),
    ):
        words = sorted(parsed)
        sample = [words[0], words[-1], "be", "can", *random.Random(0).sample(words, 2000)]
        for word in (*sample, "", "a,b", "zzzz", "\n", "駅"):
            assert table.get(word, {}) == parsed.get(word, {})


def test_the_voice_and_the_analyser_share_a_dictionary_that_outlives_a_release() -> None:
    before = morphemes("あの方は風の中を歩く")
    assert load_voice("ja", Settings()).phonemes("Okonkwoさんは風の中")
    release_memory()
    assert morphemes("あの方は風の中を歩く") == before
    assert Path("/proc/self/maps").read_text().count("/system.dic") == 1


def test_a_slow_voice_shares_the_weights(models) -> None:
    slow = load_voice("en", Settings(voices={"en": VoiceSettings(speed_percent=75)}))
    assert load_voice("en", Settings())._halves is slow._halves
