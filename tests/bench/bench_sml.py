"""Standard ML beside SML/NJ's own CM, both run by the pack, and the speed of analysis."""

import os
import shutil
from pathlib import Path

from harness import XTC, compare, enter_scratch, report, run

UNITS = int(os.environ.get("XTC_BENCH_SML_UNITS", "60"))
PER_LAYER = 10

# About the size and the kind of a module in a library of data structures.
TREE = """
  structure Tree{k} = struct
    (* A search tree that keeps its height. *)
    datatype 'a tree = Leaf | Node of 'a tree * (int * 'a) * 'a tree * int
    fun height Leaf = 0
      | height (Node (_, _, _, h)) = h
    fun node (l, x, r) = Node (l, x, r, 1 + Int.max (height l, height r))
    fun balance (l as Node (a, y, b, _), x, r) =
          if height l > height r + {k} then node (a, y, node (b, x, r)) else node (l, x, r)
      | balance (Leaf, x, Node (a, y, b as Node _, _)) = node (node (Leaf, x, a), y, b)
      | balance (l, x, r) = node (l, x, r)
    fun insert (Leaf, entry) = node (Leaf, entry, Leaf)
      | insert (Node (l, x, r, _), entry : int * 'a) =
          case Int.compare (#1 entry, #1 x) of
            LESS => balance (insert (l, entry), x, r)
          | EQUAL => node (l, entry, r)
          | GREATER => balance (l, x, insert (r, entry))
    fun fold _ start Leaf = start
      | fold f start (Node (l, x, r, _)) = fold f (f (x, fold f start l)) r
    fun fromList entries = List.foldl (fn (entry, tree) => insert (tree, entry)) Leaf entries
    fun show tree = let
      fun entry ((key, text), rest) = (Int.toString key ^ " -> " ^ text) :: rest
    in
      String.concatWith ", " (List.rev (fold entry [] tree))
    end
  end
"""


def write_project(folder: Path, units: int, trees: int) -> int:
    """Layers of units, each using two of the layer below. Returns the number of lines."""
    folder.mkdir()
    lines = 0
    for unit in range(units):
        below = unit - unit % PER_LAYER - PER_LAYER
        uses = [f"U{below + (unit + i) % PER_LAYER}.text" for i in (0, 3) if below >= 0]
        text = (f"structure U{unit} = struct" + "".join(TREE.format(k=k + 1) for k in range(trees)) +
                f"  val text = Tree1.show (Tree1.fromList (map (fn s => (size s, s)) [{', '.join(uses)}]))\nend\n")
        (folder / f"u{unit}.sml").write_text(text)
        lines += text.count("\n")
    members = " ".join(f"u{unit}.sml" for unit in range(units))
    (folder / "sources.cm").write_text(f"Group is $/basis.cm {members}\n")
    return lines


def main() -> None:
    scratch = enter_scratch()
    run(XTC, "install", "smlnj")
    project = scratch / "project"
    write_project(project, UNITS, 4)
    (scratch / "cm.sml").write_text(
        'OS.Process.exit (if CM.recomp "sources.cm" then OS.Process.success else OS.Process.failure) : unit;\n')

    def ours() -> None:
        run(XTC, "cm", "recompile", "-j2", cwd=project)

    def peer() -> None:
        # The peer gets the allocation area that xtc gives its workers.
        run(XTC, "tool", "--target", "smlnj", "sml", "@SMLalloc=16M", scratch / "cm.sml", cwd=project)

    def clean() -> None:
        for cache in ("CM", ".cm"):
            shutil.rmtree(project / cache, ignore_errors=True)

    ours()  # Makes the worker's heap image, once for each machine.
    report(f"SML: clean build of {UNITS} units on two cores / CM", *compare(ours, peer, 3, clean), 0.8)
    ours()
    peer()
    report("SML: no-op / CM", *compare(ours, peer, 7), 0.05)

    large = scratch / "large"
    lines = write_project(large, 20 * UNITS, 16)

    seconds, _ = compare(lambda: run(XTC, "cm", "names", cwd=large), lambda: None, 5,
                         lambda: shutil.rmtree(large / "CM", ignore_errors=True))
    report(f"SML: analysis of {lines} lines / 500,000 lines a second", seconds, lines / 500_000, 1.0)


if __name__ == "__main__":
    main()
