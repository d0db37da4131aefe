"""Convert treebanks between formats."""

from argparse import ArgumentParser, Namespace

from ..errors import DepconstError
from ..trees import LABEL_SETS, SCHEMES
from .common import (
    FORMATS,
    add_binarise,
    add_encoding,
    add_output,
    add_root,
    binary_output,
    format_of,
    progress,
    reporting_dropped,
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("sources", nargs="+", metavar="SOURCE", help="a file, a folder or -")
    parser.add_argument("--to", metavar="F", help=f"{FORMATS}; default: by the name given with -o")
    parser.add_argument(
        "--from", dest="format", metavar="F", help="also alpino or psd; default: detect"
    )
    parser.add_argument("--clean", action="store_true", help="remove traces, markup and co-indices")
    parser.add_argument("--no-functions", action="store_true", help="remove grammatical functions")
    parser.add_argument("--continuous", action="store_true", help="close gaps by raising nodes")
    either = parser.add_mutually_exclusive_group()
    add_binarise(either)
    either.add_argument("--unbinarise", "--unbinarize", action="store_true", help="undo that")
    add_root(parser)
    group = parser.add_argument_group("heads (--binarise, conllu and spacy) and dependency labels")
    group.add_argument("--heads", metavar="NAME|FILE", help="head rules; default: those of --lang")
    group.add_argument("--lang", default="en", help="the treebank's language; default: en")
    group.add_argument("--scheme", choices=SCHEMES, help="how labels encode constituents")
    group.add_argument("--labels", choices=LABEL_SETS, help="what the written labels hold")
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    from ..corpora import conversion
    from ..trees.binarisation import unbinarise
    from ..trees.heads import guess_head_rules, load_head_rules

    args.to = args.to or format_of(args.output, conversion.WRITABLE)
    if args.to is None:
        raise DepconstError("name a format with --to, or with -o a file such as trees.export")
    conversion.check_writable(args.to)
    shape = conversion.Shape(args.binarise, args.root)
    shape.check(args.to)
    rules = load_head_rules(guess_head_rules(args.lang))
    options = conversion.Options(args.encoding, args.scheme, args.labels, args.continuous)
    with reporting_dropped() as dropped, binary_output(args.output) as stream:
        trees = conversion.read_trees(args.sources, args.format, options, dropped)
        trees = conversion.transform(
            progress(map(unbinarise, trees) if args.unbinarise else trees, "trees", args.output),
            clean=args.clean,
            lexicalise=args.to in conversion.LEXICALISED,
            functions=not args.no_functions,
            continuous=args.continuous,
            heads=args.heads,
            lang=args.lang,
            dropped=dropped,
        )
        trees = (shape.apply(tree, rules) for tree in trees)
        conversion.write_trees(trees, stream, args.to, options, dropped)
