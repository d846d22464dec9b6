"""acd's start-up against an empty C++ program, and its growth with the number of input files."""

from pathlib import Path

from harness import XTC, compare, enter_scratch, report, run

PASSES = ["cpp", "front", "opt", "global", "peep", "cg", "as", "ld", "conv", "ar"]
DIALECTS = ["north", "south", "east"]


def description() -> str:
    """A compiler of many passes, as large as MINIX's of 2011: 440 lines, 8.6 kB, 85 rules."""
    parts = ["# A compiler that does not exist.\n\nTOP = /lib /usr/lib\nP = $TOP $TOP/passes\n"
             "stop .out\nLIBPATH = $USER_PATH $P/$ARCH\nMACROS = -D__$ARCH\n"]
    for name in PASSES:
        parts.append(f"{name.upper()} =\t$P/$ARCH/{name} -w$W.$W $MACROS\n")
    for number in range(42):
        tool = PASSES[number % len(PASSES)].upper()
        parts.append(f"\n# Option number {number}, which is handed on to one of the passes just as it is.\n"
                     f"arg -x{number}{'=$value' * (number % 2)}\n\t{tool} = ${tool} $*\n"
                     f"\tifndef SEEN\n\t\tSEEN = $* + -x{number}\n")
    for number, name in enumerate(PASSES):
        parts.append(f"\narg -R{name}-$flag\narg -W{number},$flag\n"
                     f"\tif $flag = none\n\t\tunset {name.upper()}_EXTRA\n"
                     f"\telse\n\t\t{name.upper()} = ${name.upper()} -$flag\n")
    parts.append("\narg -l$name\n\t$> = $LIBPATH/lib$name.a\narg -o $file\n\tOUT = $file\n"
                 "arg -O$n\n\tnumeric $n\n\tprefer .m .g\narg -$any\n\terror $*: unknown option\n"
                 "\nscan\nW = 8\nif $ARCH = i386\n\tW = 4\n"
                 "\ntransform .c .k\n\t$FRONT $* $>\n\tLIBS = $LIBS + -.c\n")
    steps = [(".c", ".i", "CPP"), (".k", ".m", "OPT"), (".m", ".g", "GLOBAL"), (".g", ".p", "PEEP"),
             (".m", ".s", "CG"), (".p", ".s", "CG"), (".s", ".o", "AS")]
    for dialect in DIALECTS:
        steps += [(f".{dialect}.s", ".s", "CONV"), (".s", f".{dialect}.s", "CONV"),
                  (f".{dialect}.s", ".gnu.s", "CONV")]
    for source, result, tool in steps:
        parts.append(f"\n# From {source} to {result}.\ntransform {source} {result}\n" +
                     "\tifhash $*\n\t\tapply .c .i\n" * source.endswith(".s") +
                     f"\t${tool} $* > $>\n")
    parts.append("\ncombine (.o) .a\n\t$AR $> $*\n\ncombine (.o .a) .out\n"
                 "\tif (-.c - $LIBS) = ()\n\t\tLIBC = $LIBPATH/libc.a\n"
                 "\tmktemp IMAGE\n\t$LD -o $IMAGE $* $LIBC\n\t$CONV $IMAGE $OUT\n")
    return "".join(parts)


def main() -> None:
    enter_scratch()
    text = description()
    assert text.count("\n") >= 440 and len(text) >= 8600
    Path("large.acd").write_text(text)
    Path("empty.cpp").write_text("int main() {}\n")
    run("g++", "-O2", "-static-libstdc++", "empty.cpp", "-o", "empty")

    def dry_run(files: int) -> list[str]:
        sources = [f"file{number}.c" for number in range(files)]
        return [XTC, "acd", "-vn", "-descr", "./large.acd", "-O2", "-o", "prog", *sources, "-lm"]

    one, hundred, thousand = dry_run(1), dry_run(100), dry_run(1000)
    ours, peer = compare(lambda: run(*one), lambda: run("./empty"), rounds=1000)
    report("acd -vn, one file / empty C++ program", ours, peer, goal=2)
    ours, peer = compare(lambda: run(*thousand), lambda: run(*hundred), rounds=40)
    report("acd -vn, 1,000 files / 100 files", ours, peer, goal=10)


if __name__ == "__main__":
    main()
