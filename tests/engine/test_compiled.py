import os
import subprocess
import sys


def test_compiled_code_is_kept_elsewhere_if_its_folder_cannot_be_written(tmp_path):
    """A file in the place of __pycache__ stops even an administrator from writing there."""
    (tmp_path / "__pycache__").touch()
    (tmp_path / "small.py").write_text(
        "from xladdin.engine.compiled import compiled\n"
        "@compiled\n"
        "def double(x): return 2 * x\n"
        "print(double(2), len(double.stats.cache_hits))\n"
    )

    def printed(home):
        places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(home))
        environment = {**os.environ, **places, "PYTHONPATH": os.pathsep.join(sys.path)}
        environment.pop("NUMBA_CACHE_DIR", None)
        command = [sys.executable, str(tmp_path / "small.py")]
        return subprocess.check_output(command, env=environment, text=True).split()

    assert printed(tmp_path / "__pycache__") == ["4", "0"]
    printed(tmp_path / "user")
    assert printed(tmp_path / "user") == ["4", "1"]
