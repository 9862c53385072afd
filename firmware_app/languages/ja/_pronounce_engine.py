"""OpenJTalk, loaded so that it takes little memory."""

import pyopenjtalk

from firmware_app._memory import mapping_for_good
from firmware_app.languages.ja._sudachi import dictionary

__all__ = ["pyopenjtalk"]

pyopenjtalk.utils._SUDACHI_DICTIONARY = dictionary()  # or it would open a second copy
with mapping_for_good("pyopenjtalk/dictionary/sys.dic"):
    pyopenjtalk.run_frontend("あ")
