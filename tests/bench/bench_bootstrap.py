"""A three-stage bootstrap of tcc against the same compiles and links under make -j2."""

import os
import shutil
import subprocess
import tomllib
from pathlib import Path

from harness import REPO, XTC, compare, enter_scratch, report, run


def system_headers() -> list[str]:
    """gcc's header folders in the order that xtc gives them to a stage: gcc's own last."""
    text = subprocess.run(["gcc", "-E", "-v", "-xc", "/dev/null"], capture_output=True, text=True,
                          check=True).stderr
    folders = text.split("<...> search starts here:")[1].split("End of search list")[0].split()
    return sorted(folders, key=lambda folder: "/gcc/" in folder)


def makefile(stage_one: Path, cpu: str) -> str:
    """What a maintainer would write, with the sources and flags that xtc used."""
    batch = tomllib.loads(Path("xtc.toml").read_text())["batch"]
    sources = [line for name in ("BOOTSRC", "SRCLIST")
               for line in (stage_one / name).read_text().splitlines()]
    flags = " ".join(batch["flags"] + batch["cpus"][cpu])
    includes = " ".join(f"-I{folder}" for folder in ["include", *system_headers()])
    text = "all: make3/tcc\n\tcmp make2/tcc make3/tcc\n"
    for stage in (1, 2, 3):
        objects = [f"make{stage}/{Path(source).name}.o" for source in sources]
        for source, result in zip(sources, objects):
            previous = f"make{stage - 1}/tcc" if stage > 1 and source.endswith(".c") else ""
            compiler = f"{previous} -nostdinc {includes}" if previous else "gcc"
            text += (f"{result}: {source} {previous}\n"
                     f"\t{compiler} {flags} -MD -MF $@.d -c {source} -o $@\n")
        text += (f"make{stage}/tcc: {' '.join(objects)}\n"
                 f"\tgcc $^ {' '.join(batch['link_flags'] + batch['output_link_flags'])} -o $@\n")
    return text


def main() -> None:
    scratch = enter_scratch()
    run(REPO / "tests/e2e/support/debian-source", "tcc", "tcc")
    os.chdir("tcc")
    shutil.copytree(REPO / "docs/examples/tcc", ".", dirs_exist_ok=True)
    run("./configure")
    # With no pack installed, both sides use the system's gcc.
    os.environ["XTC_HOME"] = str(scratch / "empty-store")
    run(XTC, "bootstrap")
    (stages,) = Path().glob("bootstrap.*")
    Path("stages.mk").write_text(makefile(stages / "stage1", stages.suffix[1:].split("-")[0]))

    def clean() -> None:
        shutil.rmtree(stages, ignore_errors=True)
        for stage in (1, 2, 3):
            shutil.rmtree(f"make{stage}", ignore_errors=True)
            os.mkdir(f"make{stage}")

    ours, peer = compare(lambda: run(XTC, "bootstrap", "-j2"),
                         lambda: run("make", "-j2", "-r", "-f", "stages.mk"), rounds=21, prepare=clean)
    report("bootstrap of tcc, three stages / make -j2", ours, peer, goal=1)


if __name__ == "__main__":
    main()
