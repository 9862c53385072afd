"""A board for tests: the real `wayword run` on gpiozero's mock pins and a private PulseAudio server.

Run as a script, this is `wayword` with mock pins that lines on standard input drive.
"""

import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

PATIENCE_S = 120  # only ever used up by a failure
ALSA = """
pcm.usb_microphone { type pulse; device "room.monitor" }
pcm.usb_speaker { type pulse; device "speaker" }
pcm.absent { type pulse; device "absent" }  # PortAudio aborts if every card in the list works
pcm.unused { type none }
"""


def wait_for(condition: Callable[[], object], what: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, what()
        time.sleep(0.02)


class Board:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        (folder / "alsa.conf").write_text(ALSA)
        (folder / "client.conf").write_text("autospawn = no\n")
        self.environment = os.environ | {
            "HOME": str(folder),
            "XDG_RUNTIME_DIR": str(folder),
            "XDG_CONFIG_HOME": str(folder),
            "PULSE_SERVER": f"unix:{folder}/pulse.socket",
            "PULSE_CLIENTCONFIG": str(folder / "client.conf"),
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder}/none",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/none",
            "ALSA_CONFIG_PATH": str(folder / "alsa.conf"),
        }
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._socket.bind(str(folder / "notify"))
        self._socket.setblocking(False)
        self._children: list[subprocess.Popen[bytes]] = []
        self.messages: list[str] = []
        self._seen = 0

    def spawn(self, *command: str, **options: object) -> subprocess.Popen[bytes]:
        self._children.append(subprocess.Popen(command, env=self.environment, **options))
        return self._children[-1]

    def call(self, *command: str) -> bool:
        return self.spawn(*command, stdout=subprocess.DEVNULL).wait(PATIENCE_S) == 0

    def plug_in(self) -> None:
        modules = [f"module-native-protocol-unix socket={self.folder}/pulse.socket auth-anonymous=1"]
        modules += [
            f"module-null-sink sink_name={name} rate=48000 norewinds=1" for name in ("room", "speaker")
        ]
        options = ("-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm")
        self.pulse = self.spawn(
            "pulseaudio", *options, *(f"--load={m}" for m in modules), stderr=subprocess.DEVNULL
        )
        wait_for(lambda: self.call("pactl", "get-sink-mute", "speaker"), lambda: "PulseAudio did not start")

    def unplug(self) -> None:
        self.pulse.terminate()
        self.pulse.wait()

    def power_on(self, settings: str = "", command: str = "run", **options: object) -> None:
        audio = '[audio]\nmicrophone = "USB_Mic"\nspeaker = "usb_speaker"\n'
        Path(self.environment["WAYWORD_HOME"], "settings.toml").write_text(audio + settings)
        service = ("env", f"NOTIFY_SOCKET={self.folder}/notify", "WATCHDOG_USEC=600000")
        self.process = self.spawn(
            *service, sys.executable, __file__, command, stdin=subprocess.PIPE, bufsize=0, **options
        )

    def pin(self, number: int, down: bool) -> None:
        self.process.stdin.write(f"{number} {int(down)}\n".encode())

    def workers(self) -> list[int]:
        pid = self.process.pid
        return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]

    def receive(self) -> list[str]:
        try:
            while True:
                self.messages.append(self._socket.recv(256).decode())
        except BlockingIOError:
            return self.messages

    def expect(self, *lights: str) -> list[str]:
        """Wait for these lights in turn, and return all that were shown meanwhile."""
        start = self._seen
        for light in lights:
            status = f"STATUS={light}"
            wait_for(
                lambda status=status: status in self.receive()[self._seen :],
                lambda status=status: (status, [each for each in self.messages if each != "WATCHDOG=1"]),
            )
            self._seen = self.messages.index(status, self._seen) + 1
        return [each[7:] for each in self.messages[start : self._seen] if each.startswith("STATUS=")]

    def close(self) -> None:
        for child in reversed(self._children):
            child.terminate()
            try:
                child.wait(10)
            except subprocess.TimeoutExpired:
                child.kill()
        self._socket.close()


def _main() -> int:
    from gpiozero import Device
    from gpiozero.pins.mock import MockFactory

    from firmware_app.cli._main import main

    Device.pin_factory = MockFactory()

    def drive() -> None:
        for line in os.fdopen(os.dup(0)):
            number, down = map(int, line.split())
            pin = Device.pin_factory.pin(number)
            pin.drive_low() if down else pin.drive_high()

    threading.Thread(target=drive, daemon=True).start()
    return main(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(_main())
