"""The report, in a real browser."""

import numpy as np
from browser import open_chromium, set_screen
from selenium.webdriver.support.wait import WebDriverWait

from firmware_app import Status
from firmware_app.cli._main import main
from firmware_app.field._log import FieldLog
from firmware_app.field._log_audio import pack_audio
from firmware_app.field._log_entries import LogEntry
from firmware_app.speech._audio import Audio

MARKUP = "</script><!--<script><img src=x onerror=document.title=1>&amp; $data </body>" + "w" * 80


def test_the_report_works_at_phone_width_and_markup_stays_text(tmp_path, monkeypatch):
    monkeypatch.setenv("WAYWORD_HOME", str(tmp_path))
    log, common = FieldLog(), {"source": "en", "target": "ja", "ms": {"total": 40.0}}
    for heard in ["Rare.", "Often.", "often"] + ["Fine."] * 56:
        status, text = (Status.SURE, "はい。") if heard == "Fine." else (Status.REFUSED, "")
        log.add(LogEntry(heard=heard, text=text, status=status, **common))
    trace = {"unknown": [MARKUP], "examples": [[MARKUP] * 3], "derivation": MARKUP}
    texts = dict.fromkeys(("heard", "text", "device", "correction", "reason"), MARKUP)
    sound = pack_audio(Audio(np.sin(np.arange(16_000, dtype=np.float32) / 9), 16_000))
    log.add(LogEntry(status=Status.UNSURE, trace=trace, audio_s=1, **texts, **common), sound)
    assert main(["log", "report", str(tmp_path / "report.html")]) == 0

    with open_chromium() as chromium:
        set_screen(chromium, 360, 740)
        chromium.get((tmp_path / "report.html").as_uri())
        run, wait = chromium.execute_script, WebDriverWait(chromium, 60, 0.05).until

        def shown(selector):
            return run(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
            )

        def click(selector):
            element = chromium.find_element("css selector", selector)
            run("arguments[0].scrollIntoView({block: 'center'})", element)
            element.click()

        assert shown("#shares .row b") == ["93%", "2%", "0%", "5%"]
        assert shown("#refused .row") == ["Often.en2", "Rare.en1"]
        assert shown("#latency .figures b")[0] == "40 ms" and shown("#reliability svg")
        assert shown(".speech")[:2] == [MARKUP] * 2 and shown("#unknown [lang]") == [MARKUP]
        click("summary")
        wait(lambda _: shown("pre") == [MARKUP])
        assert shown("details [lang]") == [MARKUP] * 2
        click(".play")
        wait(lambda _: run("return player.duration > 0.9 && !player.error"))
        assert run("const page = document.documentElement; return page.scrollWidth <= page.clientWidth")

        assert len(shown(".utterance")) == 50
        click("#next")
        assert len(shown(".utterance")) == 10
        click("#refused .row")
        assert shown(".speech") == ["often", "Often."]
        click("#clear")
        chromium.find_element("id", "search").send_keys("RARE")
        wait(lambda _: shown(".speech") == ["Rare."])
        assert (chromium.title, shown("img"), chromium.get_log("browser")) == ("Wayword field report", [], [])
