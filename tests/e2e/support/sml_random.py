#!/usr/bin/env python3
"""Writes random projects of Standard ML, and prints their descriptions.

Usage: sml_random.py FIRST-SEED COUNT

The programs parse but need not type-check. All modules draw their names from one small pool, at the
top level and inside others, so whether a name means another file turns on the scopes alone.
"""

import random
import sys
from pathlib import Path
from typing import Callable

SPACES = {"structure": "S", "signature": "G", "functor": "F"}
FROM_BASIS = {"structure": ["OS", "Path", "List", "Posix"], "signature": ["OS", "TEXT"], "functor": []}
FILES = 8


class Writer:
    """Writes one source. It mentions only the names that earlier files define, so no cycle arises."""

    def __init__(self, rng: random.Random, names: dict[str, list[str]]) -> None:
        self.rng = rng
        self.names = names

    def pick(self, depth: int, leaves: list[Callable[[], str]], branches: list[Callable[[], str]]) -> str:
        return self.rng.choice(leaves + (branches if depth > 0 else []))()

    def some(self, make: Callable[[int], str], depth: int) -> str:
        return self.rng.choice([" ", "\n", "; "]).join(make(depth) for _ in range(self.rng.randint(0, 3)))

    def name(self, space: str = "structure") -> str:
        return self.rng.choice(self.names[space][-4:] + FROM_BASIS[space][:self.rng.randint(0, 4)])

    def path(self, space: str = "structure") -> str:
        return "".join(self.name() + "." for _ in range(self.rng.choice([0, 0, 1]))) + self.name(space)

    def type(self) -> str:
        return self.rng.choice(["int", "'a list", f"{self.path()}.t", f"{{a : {self.path()}.t}} * int -> int"])

    def expression(self, d: int) -> str:
        return self.pick(d, [
            lambda: f"{self.path()}.x",
            lambda: f"{self.path()}.+ (1.5e~3, 0wx1F, #a r, #[#\"\\\"\"])",
            lambda: f'"{self.name()}.x (* \\\\" ^ "\\^\\" ^ "a\\ \n \\{self.name()}.y"',
            lambda: f'(* " {self.name()}.x (* open {self.name()} *) end *) 1',
        ], [
            lambda: f"let {self.some(self.core, d - 1)} in {self.expression(d - 1)}; {self.expression(d - 1)} end",
            lambda: f"(case {self.expression(d - 1)} of {self.path()}.C x => 1 | _ => 2)",
            lambda: f"({self.expression(d - 1)} : {self.type()}, [{self.expression(d - 1)}])",
        ])

    def core(self, d: int) -> str:
        return self.pick(d, [
            lambda: f"val x = {self.expression(d)}",
            lambda: f"fun f _ = {self.expression(d)} and g () = 1",
            lambda: f"open {self.path()}",
            lambda: f"open {self.path()} {self.path()}",
            lambda: f"datatype t = datatype {self.path()}.t",
            lambda: f"datatype t = A of {self.type()} withtype u = int",
            lambda: f"exception E = {self.path()}.E infix 3 {self.name()}",
        ], [
            lambda: f"local {self.some(self.core, d - 1)} in {self.some(self.core, d - 1)} end",
            lambda: f"abstype t = T with {self.some(self.core, d - 1)} end",
        ])

    def declaration(self, d: int) -> str:
        return self.pick(d, [lambda: self.core(d), lambda: self.binding("structure", self.name(), d)], [
            lambda: f"structure {self.name()} = {self.structure(d - 1)} and Other = {self.structure(d - 1)}",
            lambda: self.binding("functor", self.name("functor"), d - 1),
            lambda: f"local {self.some(self.declaration, d - 1)} in {self.some(self.declaration, d - 1)} end",
        ])

    def constraint(self, d: int) -> str:
        return self.rng.choice([": ", ":> "]) + self.signature(d) if self.rng.random() < 0.25 else ""

    def binding(self, space: str, name: str, d: int) -> str:
        if space == "signature":
            return f"signature {name} = {self.signature(d)}"
        if space == "functor" and self.rng.random() < 0.2:
            return f"functor {name} = {self.path('functor')}"
        parameters = self.parameters(d) if space == "functor" else ""
        return f"{space} {name} {parameters} {self.constraint(d - 1)} = {self.structure(d)}"

    def parameters(self, d: int) -> str:
        return "".join(self.rng.choice([f"({self.name()} : {self.signature(d - 1)})",
                                        f"({self.some(self.specification, d - 1)})"])
                       for _ in range(self.rng.choice([1, 1, 2])))

    def structure(self, d: int) -> str:
        def body() -> str:
            return f"struct {self.some(self.declaration, d - 1)} end"
        return self.pick(d, [self.path], [
            body, body, body,
            lambda: f"let {self.some(self.declaration, d - 1)} in {self.structure(d - 1)} end",
            lambda: f"{self.path('functor')} ({self.structure(d - 1)} {self.constraint(d - 1)})",
            lambda: f"{self.path('functor')} ({self.some(self.declaration, d - 1)}) ({self.path()})",
        ])

    def signature(self, d: int) -> str:
        def body() -> str:
            return f"sig {self.some(self.specification, d - 1)} end"
        return self.pick(d, [lambda: self.name("signature")], [
            body, body,
            lambda: f"{self.signature(d - 1)} where type 'a {self.name()}.t = {self.type()} and type u = int",
            lambda: f"{self.signature(d - 1)} where {self.name()} = {self.path()}",
        ])

    def specification(self, d: int) -> str:
        return self.pick(d, [
            lambda: f"val x : {self.type()} eqtype t",
            lambda: f"structure {self.name()} : {self.signature(d)}",
            lambda: f"structure {self.name()} : {self.name('signature')} = {self.path()}",
            lambda: f"include {self.signature(d)}",
            lambda: f"include {self.name('signature')} {self.name('signature')}",
            lambda: f"sharing type {self.path()}.t = t and {self.path()} = {self.path()}",
        ], [
            lambda: f"functor {self.name('functor')} {self.parameters(d)} : {self.signature(d - 1)}",
        ])


def write_entity(rng: random.Random, folder: Path, members: list[str], library: bool) -> Path:
    """Every entity defines S1, G2, F3 and so on, so a client masks what it imports."""
    folder.mkdir(parents=True)
    names = {space: [letter + "0"] for space, letter in SPACES.items()}
    defined = []
    for number in range(1, FILES + 1):
        text = ""
        for space in rng.sample(list(SPACES), rng.randint(1, 2)):
            name = f"{SPACES[space]}{number}"
            names[space].append(name)
            writer = Writer(rng, names)
            binding = writer.binding(space, name, 3)
            if rng.random() < 0.3:
                binding = f"local {writer.declaration(2)} in {binding} end"
            text += binding + "\n"
            defined.append(f"{space} {name}")
        (folder / f"u{number}.sml").write_text(text)
        members.append(f"u{number}.sml")
    rng.shuffle(members)
    header = "Library " + " ".join(rng.sample(defined, 6)) if library else "Group"
    description = folder / "sources.cm"
    description.write_text(f"{header} is $/basis.cm {' '.join(members)}\n")
    return description


def main() -> None:
    first, count = map(int, sys.argv[1:])
    for seed in range(first, first + count):
        rng = random.Random(seed)
        root = Path(f"seed{seed}")
        print(write_entity(rng, root / "lower", [], library=True))
        print(write_entity(rng, root / "upper", ["../lower/sources.cm"], library=False))


if __name__ == "__main__":
    main()
