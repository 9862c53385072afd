"""The firmware: a pure state machine, with pins, sound and a worker process at its edges."""
