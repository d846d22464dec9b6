"""Installing a pack from cached downloads, against `dpkg -x` on each of the same packages."""

import json
import os
import shutil
import subprocess
from pathlib import Path

from harness import XTC, compare, enter_scratch, peak_megabytes, report, run

scratch = enter_scratch()


def empty() -> None:
    for folder in ("store", "tree"):
        shutil.rmtree(scratch / folder, ignore_errors=True)


for pack in ("sparc-unix", "hppa-unix", "bytecode-unix"):
    os.environ["XTC_HOME"] = str(scratch / "store")
    install = [XTC, "install", "--offline", pack]
    subprocess.run([XTC, "install", pack], capture_output=True, check=True)
    packages = json.loads(subprocess.check_output([XTC, "info", "--json", pack]))["packages"]
    files = [Path(os.environ["XTC_CACHE"], "downloads", package["sha256"]) for package in packages]

    ours, peer = compare(lambda: subprocess.run(install, capture_output=True, check=True),
                         lambda: [run("dpkg", "-x", file, "tree") for file in files], 3, empty)
    report(f"install {pack} / dpkg -x", ours, peer, 0.8)
    empty()
    report(f"install {pack}: memory / 200 MB", peak_megabytes(install), 200, 1.0, "MB")
    empty()
