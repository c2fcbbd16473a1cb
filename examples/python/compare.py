"""Compares the example `python_tokens` with `tokenize`. Run it through ../compare-python."""

import functools
import io
import itertools
import json
import multiprocessing
import subprocess
import sys
import sysconfig
import tokenize
from pathlib import Path
from typing import NamedTuple


class Outcome(NamedTuple):
    tokens: int = 0
    skipped: str = ""
    difference: str = ""


def give_up(reason):
    print(f"compare-python: {reason}", file=sys.stderr)
    sys.exit(2)


def build_lexer():
    """Returns the path of the example's executable."""
    # With --workspace the features are those of `cargo test`, whose work is then reused.
    command = "cargo build --workspace --example python_tokens --message-format=json-render-diagnostics"
    try:
        output = subprocess.check_output(command.split(), cwd=Path(__file__).resolve().parent)
    except (OSError, subprocess.CalledProcessError) as error:
        give_up(f"cannot build the lexer: {error}")
    return next(filter(None, (json.loads(line).get("executable") for line in output.splitlines())))


def find_files(paths):
    if not paths:
        library = Path(sysconfig.get_path("stdlib"))
        return sorted(set(library.rglob("*.py")) - set(library.glob("site-packages/**/*.py")))
    for path in paths:
        if not path.exists():
            give_up(f"{path} does not exist")
    return [file for path in paths for file in (sorted(path.rglob("*.py")) if path.is_dir() else [path])]


def expected_rows(tokens, lines):
    """The tokens as `python_tokens` prints them, with offsets into the lines as UTF-8."""
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row, column):
        # The last tokens may lie on a row after the file, or in a column after their line.
        line = lines[row - 1] if row <= len(lines) else ""
        return starts[row - 1] + len(line[:column].encode())

    return [f"{tokenize.tok_name[it.exact_type]}\t{offset(*it.start)}\t{offset(*it.end)}" for it in tokens]


def compare(lexer, path):
    try:
        data = path.read_bytes()
    except OSError as error:
        return Outcome(difference=f"{path}: {error.strerror}")
    try:
        encoding, *tokens = tokenize.tokenize(io.BytesIO(data).readline)
    except (SyntaxError, UnicodeError, tokenize.TokenError) as error:
        return Outcome(skipped=f"{path}: {type(error).__name__}: {error}")
    for token in tokens:
        if token.type == tokenize.ERRORTOKEN:
            return Outcome(skipped=f"{path}:{token.start[0]}: ERRORTOKEN {token.string!a}")

    # As in `tokenize`, lines end at LF alone, and a byte-order mark is no part of the first.
    lines = [line.decode(encoding.string) for line in io.BytesIO(data.removeprefix(b"\xef\xbb\xbf"))]
    run = subprocess.run([lexer, "-"], input="".join(lines).encode(), stdout=subprocess.PIPE)
    rows = itertools.zip_longest(expected_rows(tokens, lines), run.stdout.decode().splitlines())
    for index, (expected, actual) in enumerate(rows):
        if expected != actual:
            row = tokens[min(index, len(tokens) - 1)].start[0]
            return Outcome(difference=f"{path}:{row}: tokenize gives {expected!r}, the grammar {actual!r}")
    if run.returncode != 0:
        return Outcome(difference=f"{path}: the lexer ended with status {run.returncode}")
    return Outcome(tokens=len(tokens))


def main():
    files = find_files([Path(argument) for argument in sys.argv[1:]])
    with multiprocessing.Pool() as pool:
        outcomes = pool.map(functools.partial(compare, build_lexer()), files, chunksize=8)
    skipped = [it.skipped for it in outcomes if it.skipped]
    differences = [it.difference for it in outcomes if it.difference]
    for label, reports in [("skipped", skipped), ("DIFFERENT", differences)]:
        for report in reports:
            print(label, report)
    same, tokens = len(files) - len(skipped) - len(differences), sum(it.tokens for it in outcomes)
    print(f"{same} files with {tokens} tokens are the same, {len(differences)} differ, {len(skipped)} skipped")
    if not same and not differences:
        give_up("found no file to compare")
    sys.exit(1 if differences else 0)


if __name__ == "__main__":
    main()
