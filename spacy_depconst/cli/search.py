"""Print the subtrees that match a TGrep2 or Tregex pattern."""

from argparse import ArgumentParser, Namespace

from .common import (
    add_encoding,
    add_output,
    add_root,
    binary_output,
    format_of,
    progress,
    reporting_dropped,
)

_FORMATS = ("ptb", "discbracket", "indented", "words", "csv", "latex", "text", "svg", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("pattern", metavar="PATTERN", help="such as 'NP < PP'")
    parser.add_argument(
        "sources", nargs="+", metavar="SOURCE", help="a treebank, a .spacy file or -"
    )
    parser.add_argument(
        "--which",
        choices=("all", "outermost", "innermost"),
        default="all",
        help="of nested matches",
    )
    parser.add_argument(
        "--node",
        action="append",
        default=[],
        metavar="NAME",
        help="print the node that the pattern calls =NAME; may be repeated",
    )
    parser.add_argument(
        "--format",
        choices=_FORMATS,
        help="default: ptb, or by the name given with -o",
    )
    parser.add_argument(
        "--count", action="store_true", help="print the number of matches; as csv, for each file"
    )
    parser.add_argument("--with-source", action="store_true", help="start lines with file:line")
    add_root(parser)
    parser.add_argument("--clean", action="store_true", help="remove traces and markup first")
    parser.add_argument("--heads", metavar="NAME|FILE", help="mark heads first, by these rules")
    parser.add_argument("--from", dest="source_format", metavar="F", help="default: detect")
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    from ..corpora import searching
    from ..corpora.conversion import Options, Shape
    from ..formats.text import list_files
    from ..search import compile_pattern

    format = args.format or format_of(args.output, _FORMATS) or "ptb"
    shape = Shape(root=args.root)
    shape.check(format)
    pattern, is_table = compile_pattern(args.pattern), format == "csv" and not args.count
    query = searching.Query(pattern, args.which, args.clean, args.heads, args.node, is_table)
    with reporting_dropped() as dropped, binary_output(args.output) as stream:
        files = list(list_files(args.sources, dropped))
        options = Options(args.encoding)
        found = searching.search_files(files, args.source_format, options, query, dropped)
        results = progress(found, "trees", args.output)
        if is_table:
            searching.write_table(results, stream, pattern)
        elif format == "csv":
            searching.write_counts(results, stream, files)
        elif args.count:
            searching.write_count(results, stream)
        else:
            searching.write_matches(results, stream, format, args.with_source, shape)
