"""Put the kernels' machine code into the wheel, so that no first text waits for the compiler."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithKernels(build_py):
    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "spacy_depconst"), ignore_errors=True)
        super().run()
        if self.editable_mode:
            return
        env = {**os.environ, "NUMBA_CACHE_DIR": "", "PYTHONDONTWRITEBYTECODE": "1"}
        command = [sys.executable, "-c", "from spacy_depconst import jit; jit.compile_all()"]
        if subprocess.run(command, cwd=self.build_lib, env=env).returncode:
            self.warn("This wheel has no machine code. Its kernels are compiled when first used.")


setup(cmdclass={"build_py": BuildWithKernels})
