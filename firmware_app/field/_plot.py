"""The reliability plot: what the judge predicted, against how often it was right."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from firmware_app._errors import WaywordError
from firmware_app.field._judging import Judged, without_plants

_BINS, _FEWEST_IN_BIN = 8, 10


def plot_reliability(lines: Sequence[Judged], path: Path) -> None:
    from matplotlib.figure import Figure

    answered = sorted(
        (line for line in without_plants(lines) if line.text), key=lambda line: line.reliability
    )
    count = max(1, min(_BINS, len(answered) // _FEWEST_IN_BIN))
    bins = [answered[n * len(answered) // count : (n + 1) * len(answered) // count] for n in range(count)]
    figure = Figure(figsize=(5, 5), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], color="grey", linestyle="--", label="perfectly calibrated")
    axes.plot(
        [fmean(line.reliability for line in group) for group in bins if group],
        [fmean(line.acceptable for line in group) for group in bins if group],
        marker="o",
        label=f"{len(answered)} answered lines, in {count} equal groups",
    )
    axes.set(xlabel="Reliability", ylabel="Share graded acceptable", xlim=(0, 1.02), ylim=(0, 1.02))
    axes.legend(loc="lower right")
    try:
        figure.savefig(path, format=path.suffix[1:].lower() or "png", dpi=120)
    except ValueError:
        raise WaywordError(f"cannot draw {path}; end its name in .png, .svg or .pdf") from None
