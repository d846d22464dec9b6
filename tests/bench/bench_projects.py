"""A build with nothing to do: an AMC project and a ComPact package beside the same sources.cm.

Usage: bench_projects.py [MODULES]
"""

import random
import shutil
import sys
from pathlib import Path

from harness import REPO, XTC, compare, enter_scratch, report, run

GOAL = 2.0


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def uses_of(count: int) -> list[list[int]]:
    """Each module calls the two below it in a tree, and one of the leaves."""
    chance = random.Random(1)
    uses = [[child for child in (2 * n + 1, 2 * n + 2) if child < count] for n in range(count)]
    return [sorted({*used, chance.randrange(count // 2, count)}) if used else [] for used in uses]


def body_of(used: list[int]) -> str:
    return "{ return 1" + "".join(f" + f{other}()" for other in used) + "; }\n"


def write_c(sources: Path, headers: Path, uses: list[list[int]]) -> None:
    for n, used in enumerate(uses):
        includes = "".join(f'#include "m{other}.h"\n' for other in (n, *used))
        write(headers / f"m{n}.h", f"#pragma once\nint f{n}(void);\n")
        write(sources / f"m{n}.c", f"{includes}int f{n}(void) {body_of(used)}")
    write(sources / "main.c", '#include "m0.h"\nint main(void) { return f0() == 0; }\n')


def write_cm(root: Path, uses: list[list[int]]) -> None:
    write_c(root / "src", root / "src", uses)
    members = "".join(f"  src/m{n}.c\n" for n in range(len(uses)))
    write(root / "sources.cm", f"Group is\n  src/main.c\n{members}")


def write_compact(root: Path, uses: list[list[int]]) -> None:
    write_c(root / "src", root / "inc", uses)
    modules = "".join(f"c_module(m{n})\n" for n in range(len(uses)))
    write(root / "PkgDesc", f"{modules}c_source(main)\nmain:\nprogram(app)\n")


def write_amc(root: Path, uses: list[list[int]]) -> None:
    for n, used in enumerate(uses):
        clause = f" uses ({', '.join(f'm{other}' for other in used)})" if used else ""
        write(root / f"src/m{n}.d",
              f'module type c_module{clause};\nfunction("int f{n}(void)") {body_of(used)}')
    write(root / "src/main.d",
          'module type c_module uses (m0);\nfunction("int main(void)") { return f0() == 0; }\n')
    shutil.copy(REPO / "docs/examples/amc/c_module.amc", root)
    write(root / "project.amc", 'include("c_module.amc");\nloc app = ("src", "int", "out") make;\n'
          'root main final (link_program("app"));\n')


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    scratch = enter_scratch()
    uses = uses_of(count)

    def make_cm() -> None:
        run(XTC, "make", "-o", "app", cwd=scratch / "cm")

    write_cm(scratch / "cm", uses)
    make_cm()
    for name, file, write_project in (("AMC", "project.amc", write_amc),
                                      ("ComPact", "PkgDesc", write_compact)):
        def make(root: Path = scratch / name, file: str = file) -> None:
            run(XTC, "make", file, cwd=root)

        write_project(scratch / name, uses)
        make()
        report(f"{name} no-op, {count} modules / sources.cm", *compare(make, make_cm, 101), GOAL)


if __name__ == "__main__":
    main()
