"""The exceptions Wayword raises. Each message is one line that names the cause and the remedy."""


class WaywordError(Exception):
    """The root of every error that Wayword raises on purpose."""


class LanguageError(WaywordError):
    """A language or a direction is not available."""


class PhrasebookError(WaywordError):
    """A phrasebook source file is faulty; the message gives the file and line."""


class IndexFileError(WaywordError):
    """A compiled index is missing, truncated, corrupt or of another version."""


class SettingsError(WaywordError):
    """The settings file is faulty; the message gives the key."""


class SetupError(WaywordError):
    """A model or dictionary is missing, damaged or could not be fetched."""


class AudioError(WaywordError):
    """Audio could not be read or written."""
