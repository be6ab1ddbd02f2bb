from xladdin import log


def test_the_log_rotates_and_keeps_the_newest(home, monkeypatch):
    monkeypatch.setattr(log, "LARGEST_BYTES", 10)
    for number in range(9):
        log.logger().info("record %d", number)
    kept = {path.name: path.read_text().split()[-1] for path in (home / "logs").iterdir()}
    assert kept == {
        "xladdin.log": "8",
        "xladdin.log.1": "7",
        "xladdin.log.2": "6",
        "xladdin.log.3": "5",
    }


def test_a_log_that_cannot_be_written_does_not_hide_the_fault(home, capsys):
    (home / "logs").write_text("a file in the way")
    assert "ACT_PV met a fault in xladdin (KeyError: 'x')" in log.unexpected(
        KeyError("x"), "ACT_PV"
    )
    assert capsys.readouterr() == ("", "")
