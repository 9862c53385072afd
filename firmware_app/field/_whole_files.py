"""Writes a file whole or not at all."""

import uuid
from pathlib import Path

from firmware_app._errors import WaywordError
from firmware_app.assets._store import flush


def write_whole(path: Path, data: bytes) -> None:
    """On return it is on the disk. A power cut before then leaves what was there."""
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(data)
        flush(draft)
        draft.replace(path)
        flush(path.parent)
    except OSError as error:
        raise WaywordError(
            f"cannot write {path}: {error.strerror}; check the folder, its permissions and free space"
        ) from None
    finally:
        if draft.exists():
            draft.unlink()
