"""The device's own exception."""

from firmware_app._errors import WaywordError


class HardwareError(WaywordError):
    """A pin or a sound card cannot be used."""
