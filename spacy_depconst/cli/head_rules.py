"""Induce head rules from a treebank and a parallel dependency treebank."""

from argparse import ArgumentParser, Namespace

from .common import add_encoding, add_output, reporting_dropped, write_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("treebank", help="constituency trees: a file or a folder")
    parser.add_argument("dependencies", help="the same sentences in CoNLL-U")
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    from ..corpora.conversion import pair_with_parses
    from ..training.head_induction import induce_head_rules

    with reporting_dropped() as dropped:
        pairs = pair_with_parses(args.treebank, args.dependencies, args.encoding, dropped)
        rules = induce_head_rules((tree, parse.heads) for tree, parse in pairs)
        write_text(rules.to_text(), args.output)
