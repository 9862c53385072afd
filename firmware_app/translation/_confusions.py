"""What it costs for one string of sounds to be heard as another, in hundredths of a nat."""

import tomllib
from functools import cache

from firmware_app._home import shipped_data

NOTHING = "_"  # stands for the missing side of an added or dropped sound
UNSEEN = 600  # for a slip that was never observed


class Confusions:
    def __init__(self, unseen: int, costs: dict[str, int]) -> None:
        """A key of `costs` is the sound said, then the sound heard."""
        self._unseen, self._costs = unseen, costs

    def cost(self, said: str, heard: str) -> int:
        cost, unseen = self._costs.get, self._unseen
        added = [cost(NOTHING + sound, unseen) for sound in heard]
        row = [0]
        for extra in added:
            row.append(row[-1] + extra)
        for sound in said:
            dropped = cost(sound + NOTHING, unseen)
            above, row = row, [row[0] + dropped]
            for place, other in enumerate(heard):
                altered = 0 if sound == other else cost(sound + other, unseen)
                row.append(min(above[place] + altered, above[place + 1] + dropped, row[-1] + added[place]))
        return row[-1]


@cache
def confusions(language: str) -> Confusions:
    tables = tomllib.loads((shipped_data() / "confusions.toml").read_text(encoding="utf-8"))
    return Confusions(**tables[language]) if language in tables else Confusions(UNSEEN, {})
