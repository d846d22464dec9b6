#!/usr/bin/env python3
"""Compares xtc's dependency graphs with those of SML/NJ's own CM.

Usage: sml_oracle.py DESCRIPTION...   (every description of each project, subgroups too)
"""

import os
import re
import subprocess
import sys
from dataclasses import dataclass, field

# Prints CM.Graph.graph: a line for each imported library, and one for each definition.
PRINTER = r'''
CM.autoload "$/pgraph.cm";
fun show file = let
  open PortableGraph
  fun line words = print (String.concatWith "\t" ("@" :: words) ^ "\n")
  val {graph = GRAPH {imports, defs, ...}, imports = libraries, ...} = valOf (CM.Graph.graph file)
  fun words (SYM (space, name)) =
        ["symbol", (case space of STR => "structure " | SGN => "signature " | FCT => "functor ") ^ name]
    | words (SYMS names) = "symbols" :: names
    | words (IMPORT {lib, syms}) = ["import", lib, syms]
    | words (COMPILE {src, env, syms}) = ["compile", #1 src, env, syms]
    | words (FILTER {env, syms}) = ["filter", env, syms]
    | words (MERGE envs) = "merge" :: envs
in
  line [file, "graph"];
  ListPair.app (fn (name, l) => line [name, "library", CM.Library.osstring l]) (imports, libraries);
  app (fn DEF {lhs, rhs} => line (lhs :: words rhs)) defs
end;
'''

Graph = dict[str, list[str]]


@dataclass
class Needs:
    sources: set[str] = field(default_factory=set)
    # CM names all the symbols of a library's unit where a source uses one of them.
    outside: list[set[str]] = field(default_factory=list)


def ask_cm(descriptions: list[str]) -> dict[str, Graph]:
    script = PRINTER + "".join(f'show "{name}";\n' for name in descriptions)
    output = subprocess.run(["xtc", "tool", "--target", "smlnj", "sml"], input=script, text=True,
                            stdout=subprocess.PIPE, check=True).stdout
    graphs: dict[str, Graph] = {}
    for line in re.findall(r"@\t(.*)", output):
        name, *words = line.split("\t")
        if words == ["graph"]:
            graph = graphs[name] = {}
        else:
            graph[name] = words
    if set(graphs) != set(descriptions):
        sys.exit(f"CM gave no graph for {set(descriptions) - set(graphs)}:\n{output[-3000:]}")
    return graphs


class Oracle:
    def __init__(self, descriptions: list[str]) -> None:
        self.graphs = ask_cm(descriptions)

    def symbols(self, description: str, name: str) -> set[str]:
        graph = self.graphs[description]
        return {graph[symbol][1] for symbol in graph[name][1:]}

    def source(self, description: str, name: str) -> str:
        return os.path.normpath(os.path.join(os.path.dirname(description), name))

    def library(self, description: str, name: str) -> str:
        return os.path.relpath(self.graphs[description][name][1])

    def definer(self, description: str, symbol: str) -> str | None:
        """The source behind an export; None if that is in one of SML/NJ's libraries."""
        definitions = self.graphs.get(description, {}).values()
        for kind, *parts in definitions:
            if kind == "compile" and symbol in self.symbols(description, parts[2]):
                return self.source(description, parts[0])
        for kind, *parts in definitions:
            if kind == "import" and symbol in self.symbols(description, parts[1]):
                return self.definer(self.library(description, parts[0]), symbol)
        return None

    def gather(self, description: str, env: str, needs: Needs) -> None:
        kind, *parts = self.graphs[description][env]
        if kind == "compile":
            needs.sources.add(self.source(description, parts[0]))
        elif kind == "import":
            symbols = self.symbols(description, parts[1])
            source = self.definer(self.library(description, parts[0]), min(symbols))
            if source:
                needs.sources.add(source)
            else:
                needs.outside.append(symbols)
        else:
            for part in parts[:1] if kind == "filter" else parts:
                self.gather(description, part, needs)

    def needs(self, description: str) -> dict[str, Needs]:
        result: dict[str, Needs] = {}
        for kind, *parts in self.graphs[description].values():
            if kind == "compile":
                needs = result[self.source(description, parts[0])] = Needs()
                self.gather(description, parts[1], needs)
        return result


def differences(description: str, expected: dict[str, Needs]) -> list[str]:
    dot = subprocess.run(["xtc", "cm", "dot", description], text=True, stdout=subprocess.PIPE,
                         check=True).stdout
    edges = re.findall(r'"(.*)" -> "(.*)" \[style=(\w+)\]', dot)
    found = []
    for source, needs in expected.items():
        sources = {to for start, to, style in edges if start == source and style != "dotted"}
        outside = {to for start, to, style in edges if start == source and style == "dotted"}
        if f'"{source}" [shape' not in dot or sources != needs.sources:
            found.append(f"{source}: xtc has {sorted(sources)}, CM has {sorted(needs.sources)}")
        if outside - set().union(*needs.outside) or not all(outside & unit for unit in needs.outside):
            found.append(f"{source}: xtc has {sorted(outside)}, CM has {needs.outside}")
    return found


def main() -> int:
    oracle = Oracle(sys.argv[1:])
    sources = edges = 0
    found = []
    for description in sys.argv[1:]:
        expected = oracle.needs(description)
        sources += len(expected)
        edges += sum(len(needs.sources) for needs in expected.values())
        found += differences(description, expected)
    print(*found, f"{sources} sources, {edges} edges, {len(found)} differences", sep="\n")
    return 1 if found or edges == 0 else 0


if __name__ == "__main__":
    sys.exit(main())
