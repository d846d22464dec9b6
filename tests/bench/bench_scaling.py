"""Each front end at ten times its usual size, against ten runs at the usual size.

No compiler runs. acd and the engine are in bench_acd.py and bench_make.py.

Usage: bench_scaling.py [CASE...]
"""

import shutil
import sys
from pathlib import Path
from typing import Callable

from harness import XTC, compare, enter_scratch, peak_megabytes, report, run

# Quadratic work gives 10. Sorting, and caches that no longer hold everything, give a little over 1.
GOAL = 2.0

Files = dict[str, str]


def each(count: int, line: str) -> str:
    """`line` for each number n below `count`, where `parent` is n's place in a binary tree."""
    return "".join(line.format(n=n, parent=n // 2) + "\n" for n in range(1, count))


def cm_groups(count: int) -> Files:
    files = {f"g{n}.cm": f"Group is\n#if SIZE_32 || {n}\n  s{n}.c\n#endif\n" for n in range(1, count)}
    files |= {f"s{n}.c": "" for n in range(1, count)}
    return files | {"sources.cm": "Group is\n" + each(count, "g{n}.cm")}


def sml_sources(count: int) -> Files:
    files = {f"s{n}.sml": f"structure S{n} = struct val x = S{n // 2}.x end\n" for n in range(1, count)}
    return files | {"s0.sml": "structure S0 = struct val x = 0 end\n",
                    "sources.cm": "Group is s0.sml\n" + each(count, "s{n}.sml")}


def sml_text(count: int) -> Files:
    return {"sources.cm": "Group is a.sml\n",
            "a.sml": "structure S0 = struct end\n"
                     + each(count, "structure S{n} = struct open S{parent} val x = S0.x end")}


def pkgdesc_sources(count: int) -> Files:
    files = {path: "" for n in range(1, count) for path in (f"src/m{n}.c", f"inc/m{n}.h")}
    return files | {"PkgDesc": each(count, "c_module(m{n})") + "main:\nprogram(app)\n"}


def cbcl_variables(count: int) -> Files:
    return {"PkgDesc": "c_source(a)\n", "src/a.c": "",
            "pkgconf.cbcl": 'inherit; action declarations: default: let V0 = "a";\n'
                            + each(count, 'let V{n} = subst({{V{parent}}}, "a", "b");')
                            + "let CFLAGS = (" + each(count, "{{V{n}}},") + '"");\nend.\n'}


def amc_modules(count: int) -> Files:
    files = {f"m{n}.d": f"module type t uses (m{n // 2});\nf(a{n});\n" for n in range(1, count)}
    return files | {
        "m0.d": "module type t;\n",
        "all.d": "module type t uses (" + each(count, "m{n},") + "m0);\n",
        "p.amc": "type t { compile { parse_module(int_put(~f, param(1))"
                 " state_set(param(1), state_next(~n))) int_walk(~f, output_code(int_value)) } }\n"
                 "root all;\n"}


def cgl_procedures(count: int) -> Files:
    return {"m.d": "module type t;\n",
            "p.amc": each(count, 'proc p{n} = table_set(~t, {n}, "x"); do {{ p{n} }}')
                     + "type t { } root m;\n"}


def driver_sources(count: int) -> Files:
    return {f"s{n}.c": "" for n in range(1, count)} | {"words": "-c -### " + each(count, "s{n}.c")}


def driver_link(count: int) -> Files:
    return {"words": "-### " + each(count, "o{n}.o -Wl,-u,f{n} -DM{n}")}


def settings(count: int) -> Files:
    return {"sources.cm": "Group is a.c\n", "a.c": "",
            "xtc.toml": "[make.symbols]\n" + each(count, "S{n} = {n}")}


# The files, their usual size, and what xtc is to do with them.
CASES: dict[Callable[[int], Files], tuple[int, str]] = {
    cm_groups: (500, "make -n"),
    sml_sources: (500, "cm names"),
    sml_text: (5000, "cm names"),
    pkgdesc_sources: (1000, "make -n PkgDesc"),
    cbcl_variables: (2000, "make -n PkgDesc"),
    amc_modules: (500, "make p.amc"),
    cgl_procedures: (5000, "make -n p.amc"),
    driver_sources: (500, "cc @words"),
    driver_link: (2000, "cc @words"),
    settings: (5000, "make -n"),
}


def write(folder: Path, files: Files) -> Path:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def measure(folder: Path, files_for: Callable[[int], Files], count: int, arguments: str) -> None:
    usual = write(folder / "usual", files_for(count))
    large = write(folder / "large", files_for(10 * count))
    # -### prints on stderr.
    command = ["sh", "-c", 'exec "$@" 2>messages', "sh", XTC, *arguments.split()]

    def forget() -> None:
        for project in (usual, large):
            shutil.rmtree(project / "CM", ignore_errors=True)
            (project / "p.state").unlink(missing_ok=True)

    name = f"{folder.name}, {10 * count} / 10 x {count}"
    slow, quick = compare(lambda: run(*command, cwd=large), lambda: run(*command, cwd=usual), 3, forget)
    report(f"{name}: time", slow, 10 * quick, GOAL)
    forget()
    report(f"{name}: memory", peak_megabytes(command, large), 10 * peak_megabytes(command, usual),
           GOAL, "MB")


def main() -> None:
    scratch = enter_scratch()
    for files_for, (count, arguments) in CASES.items():
        if files_for.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            measure(scratch / files_for.__name__, files_for, count, arguments)


if __name__ == "__main__":
    main()
