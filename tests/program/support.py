"""What the tests of the whole program share. CTest gives them its path in STOA."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STOA = os.environ.get("STOA", str(ROOT / "build" / "stoa"))
SEEDS = int(os.environ.get("STOA_TEST_SEEDS", "1"))
IS_SANITIZED = os.environ.get("STOA_SANITIZED") == "1"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="stoa-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def attempt(self, *words, **options):
        options.setdefault("input", b"")
        return subprocess.run([STOA, *map(str, words)], cwd=self.folder, capture_output=True, **options)

    def stoa(self, *words, **options):
        """Its output. It must succeed."""
        result = self.attempt(*words, **options)
        self.assertEqual(result.returncode, 0, (words, result.stderr.decode(errors="replace")))
        return result.stdout.decode()

    def refusal(self, status, *words, **options):
        result = self.attempt(*words, **options)
        self.assertEqual(result.returncode, status, (words, result.stderr[:500]))
        return result.stderr.decode()

    def remove(self, name):
        shutil.rmtree(self.folder / name, ignore_errors=True)

    def copy(self, source, target):
        self.remove(target)
        if (self.folder / source).exists():
            shutil.copytree(self.folder / source, self.folder / target)
