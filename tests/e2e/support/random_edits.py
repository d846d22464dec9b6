"""random_edits.py SEED ROUNDS: after random edits, `xtc make` must equal a clean build.

Both are made at the same path, since -g records it, and every binfile and the program are compared
byte for byte. A build that fails must fail both ways.
"""

import os
import random
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

TREE = Path("tree")
FLAGS = ["", "-O1", "-g", "-g3 -O1", "-std=gnu89", "-DEXTRA=3", "-Wextra -Werror"]
UNITS = ["main.c", "top.c", "lib/entry.c", "lib/inner.c"]
HEADERS = ["a.h", "b.h", "deep/c.h"]
FOLDERS = [".", "lib", "first", "last"]


class Project:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.flags = ""
        self.history = []
        for name in HEADERS:
            self.write(f"last/{name}", self.header(name))
        self.write("blob", "1")
        for unit, function, callee in zip(UNITS, ["main", "top", "entry", "inner"],
                                          ["top", "entry", "inner", None]):
            self.write(unit, self.source(function, callee))
        self.write("lib/sources.cm", "Library symbol entry is entry.c inner.c\n")
        self.write("sources.cm", "Group is main.c top.c lib/sources.cm\n")

    def comment(self):
        return self.random.choice(["/* x */", "/* longer words */", "/* two\n lines */", "/**/"])

    def header(self, name):
        macro = Path(name).stem.upper()
        nested = '#include "deep/c.h"\n' if name == "b.h" else ""
        return (f"{nested}#ifndef {macro}\n{self.comment()} #define {macro} "
                f"({self.random.randrange(90)} + __LINE__)\n"
                f"static __inline__ int get_{macro}(void) {{ {self.comment()} return {macro}; }}\n#endif\n")

    def source(self, function, callee):
        first, second = self.random.sample(['"a.h"', "<b.h>", '"deep/c.h"'], 2)
        embed = '__asm__(".pushsection .rodata\\n.incbin \\"blob\\"\\n.popsection");\n'
        return (f"#include {first}\n#define NAME {second}\n#include NAME\n"
                '#if __has_include("option.h")\n#define OPTION 1\n#else\n#define OPTION 0\n#endif\n'
                + (embed if function == "top" else "") + (f"int {callee}(void);\n" if callee else "")
                + f"int {function}(void) {{ {self.comment()} return {f'{callee}()' if callee else 0}"
                f" + (7 + __LINE__) + OPTION + get_{Path(first[1:-1]).stem.upper()}()"
                f" + get_{Path(second[1:-1]).stem.upper()}(); }}\n")

    def write(self, name, text):
        """Writes in place, and often hides that behind the old time or an older one."""
        path = TREE / name
        path.parent.mkdir(parents=True, exist_ok=True)
        before = path.stat().st_mtime_ns if path.exists() else 10**18
        if path.exists():
            self.history.append((name, path.read_text()))
        path.write_text(text)
        moment = self.random.choice([None, before, before - 10**10])
        if moment:
            os.utime(path, ns=(moment, moment))

    def pick(self, pattern):
        return self.random.choice(sorted(TREE.rglob(pattern)) or [None])

    def substitute(self, pattern, replacement):
        path = self.pick("*.[ch]")
        self.write(path.relative_to(TREE), re.sub(pattern, replacement, path.read_text(), count=1))

    def edit_number(self):
        self.substitute(r"\(\d+ \+", f"({self.random.randrange(10, 99)} +")

    def edit_comment(self):
        self.substitute(r"(?s)/\*.*?\*/", self.comment())

    def edit_layout(self):
        self.substitute(" return", self.random.choice(["  return", "\n return", "\t return"]))

    def edit_shadow(self):
        name = self.random.choice(HEADERS)
        path = TREE / self.random.choice(FOLDERS[:-1]) / name
        path.unlink() if path.exists() else self.write(path.relative_to(TREE), self.header(name))

    def edit_option(self):
        path = TREE / self.random.choice(FOLDERS) / "option.h"
        path.unlink() if path.exists() else self.write(path.relative_to(TREE), "\n")

    def edit_blob(self):
        self.write("blob", str(self.random.randrange(10)))

    def edit_flags(self):
        self.flags = self.random.choice(FLAGS)

    def edit_undo(self):
        if self.history:
            self.write(*self.random.choice(self.history))

    def edit_description(self):
        exports = self.random.choice(["symbol entry"] * 4 + ["symbol entry symbol inner", "symbol inner"])
        members = " ".join(self.random.sample(["entry.c", "inner.c"], 2))
        self.write("lib/sources.cm", f"{self.random.choice(['Library', 'Group'])} {exports} is {members}\n")

    def edit_damage(self):
        for _ in range(3):
            if path := self.pick(self.random.choice(["*.state", "*.index", "*.bin", "app"])):
                os.truncate(path, self.random.randrange(path.stat().st_size + 1))

    def edit_killed_build(self):
        """Kills a build of an edit that is then undone. Its compilers run on."""
        self.edit_number()
        build = subprocess.Popen(**self.command(), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                                 start_new_session=True)
        time.sleep(self.random.uniform(0, 0.08))  # Any moment will do; none is waited for.
        build.kill()
        build.wait()
        while session_is_alive(build.pid):
            time.sleep(0.005)
        self.write(*self.history[-1])

    def command(self):
        return {"args": ["xtc", "make", "-k", "-o", "app"], "cwd": TREE,
                "env": {**os.environ, "CFLAGS": f"-Ifirst -Ilast {self.flags}"}}

    def build(self):
        result = subprocess.run(**self.command(), capture_output=True, text=True)
        made = sorted(TREE.rglob("*.bin")) + ([TREE / "app"] if result.returncode == 0 else [])
        return result, {str(path): path.read_bytes() for path in made}

    def clean_build(self):
        TREE.rename("kept")
        shutil.copytree("kept", TREE, ignore=shutil.ignore_patterns("CM", "app"))
        outcome = self.build()
        shutil.rmtree(TREE)
        Path("kept").rename(TREE)
        return outcome


def session_is_alive(session):
    for status in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, owner = status.read_text().rpartition(")")[2].split()[:4]
        except OSError:
            continue
        if int(owner) == session and state != "Z":
            return True
    return False


def main(seed, rounds):
    project = Project(seed)
    edits = sorted(name for name in dir(project) if name.startswith("edit_"))
    log = []
    succeeded = compiled = 0
    for _ in range(rounds):
        for name in project.random.choices(edits, k=project.random.randint(1, 2)):
            log.append(name)
            getattr(project, name)()
        (ours, files), (clean, clean_files) = project.build(), project.clean_build()
        different = [name for name in files | clean_files if files.get(name) != clean_files.get(name)]
        assert ours.returncode == clean.returncode and not different, (seed, log, different, ours, clean)
        succeeded += ours.returncode == 0
        compiled += ours.stdout.count("[compiling")
    assert succeeded > rounds / 3, "too few builds succeeded for this to prove anything"
    assert compiled < 0.8 * rounds * len(UNITS), "the builds were not incremental"


main(int(sys.argv[1]), int(sys.argv[2]))
