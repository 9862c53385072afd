"""Phonemes for romanised Japanese names, which English spelling rules turn into other words."""

from firmware_app.languages.en._pronounce_dictionary import arpabet, syllable_count
from firmware_app.languages.ja._pronounce_romaji import morae

# The symbols are those that eSpeak writes for American English, since Piper's voices learnt from it.
_ARPABET = {
    "AA": "ɑː", "AE": "æ", "AH": "ʌ", "AH0": "ə", "AO": "ɔː", "AW": "aʊ", "AY": "aɪ", "EH": "ɛ", "ER": "ɜː",
    "ER0": "ɚ", "EY": "eɪ", "IH": "ɪ", "IY": "iː", "IY0": "i", "OW": "oʊ", "OY": "ɔɪ", "UH": "ʊ", "UW": "uː",
    "CH": "tʃ", "DH": "ð", "G": "ɡ", "HH": "h", "JH": "dʒ", "NG": "ŋ", "R": "ɹ", "SH": "ʃ", "TH": "θ",
    "Y": "j", "ZH": "ʒ",
}  # fmt: skip
_VOWELS = {"a": "ɑː", "i": "iː", "u": "uː", "e": "eɪ", "o": "oʊ"}
_ONSETS = {"sh": "ʃ", "ch": "tʃ", "j": "dʒ"}
_LETTERS = str.maketrans("ygr", "jɡɹ", "'")
_GLIDES = {("ɑː", "i"): "aɪ", ("eɪ", "i"): "eɪ", ("oʊ", "u"): "oʊ", ("oʊ", "o"): "oʊ", ("uː", "u"): "uː"}


def name_phonemes(word: str) -> str:
    """IPA for a word that may be a Japanese name; empty for any other."""
    beats = morae(word)
    if len(beats) < 2:
        return ""
    known = arpabet(word)
    if not known:
        return _from_morae(beats)
    # Take, Are and June only look Japanese; for China or Maria the dictionary is right either way.
    return "".join(map(_from_arpabet, known)) if syllable_count(known) > 1 else ""


def _from_arpabet(phoneme: str) -> str:
    stress = {"1": "ˈ", "2": "ˌ"}.get(phoneme[-1], "")
    return stress + (_ARPABET.get(phoneme) or _ARPABET.get(phoneme.rstrip("012"), phoneme.lower()))


def _from_morae(beats: list[str]) -> str:
    sounds: list[str] = []
    vowel_places: list[int] = []
    for beat in beats:
        onset, vowel = beat[:-1], beat[-1]
        if vowel not in _VOWELS:
            sounds.append(beat[0] if beat[0] in "nm" else "")  # English has no long consonants
        elif sounds and (glide := _GLIDES.get((sounds[-1], beat))):
            sounds[-1] = glide
        else:
            sounds += [_ONSETS.get(onset) or onset.translate(_LETTERS), _VOWELS[vowel]]
            vowel_places.append(len(sounds) - 1)
    stressed = vowel_places[-2:][0]  # English speakers stress the last syllable but one
    sounds[stressed] = "ˈ" + sounds[stressed]
    return "".join(sounds)
