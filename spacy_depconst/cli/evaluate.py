"""Score predicted trees, or a model, against gold trees."""

import json
import warnings
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from ..errors import DepconstError
from .common import add_encoding, add_model, add_output, format_of, reporting_dropped, write_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="a treebank: a file or a folder")
    parser.add_argument("predicted", metavar="PREDICTED", nargs="?", help="the trees to score")
    add_model(parser, "parse GOLD's words with this pipeline instead; 'bundled' is ours")
    parser.add_argument(
        "--teacher",
        action="append",
        metavar="NAME",
        help="or let pipelines vote on GOLD's words, as in distil; give one for each vote",
    )
    parser.add_argument(
        "--params",
        default="default",
        metavar="FILE",
        help="an EVALB file, or collins, spmrl, discontinuous",
    )
    parser.add_argument("--heads", metavar="NAME|FILE", help="mark heads, for UAS and LAS")
    parser.add_argument("--max-length", type=int, metavar="N", help="the length cut-off")
    parser.add_argument(
        "--retokenized",
        action="store_true",
        help="allow other tokens and sentences than GOLD's; a model then parses raw text",
    )
    parser.add_argument("--confidence", action="store_true", help="score a model's calibration too")
    parser.add_argument(
        "--best", type=int, metavar="K", help="score the best of a model's K best trees too"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")
    parser.add_argument("--save", type=Path, metavar="FILE", help="also write the JSON here")
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    from ..corpora.conversion import read_clean
    from ..evaluation import evaluate, load_params, report

    if [args.predicted, args.model, args.teacher].count(None) != 2:
        raise DepconstError("give either PREDICTED or --model or --teacher")
    if args.teacher and (args.retokenized or args.confidence or args.decoder):
        raise DepconstError("--retokenized, --confidence and --decoder do not go with --teacher")
    if args.best is not None and (args.best < 1 or not args.model or args.retokenized):
        raise DepconstError("--best takes a number from 1 up, with --model and no --retokenized")
    params = load_params(args.params)
    if args.max_length is not None:
        params = replace(params, max_length=args.max_length)
    with reporting_dropped() as dropped:
        gold = read_clean(args.gold, args.encoding, dropped, args.heads)
        if args.model:
            from ..corpora.model_evaluation import evaluate_model
            from ..pipeline.loading import load_parser

            nlp = load_parser(args.model, args.decoder, args.confidence)
            result = evaluate_model(nlp, list(gold), params, args.retokenized, args.best)
            if overlap := nlp.meta.get("depconst_overlap"):
                warnings.warn(overlap, stacklevel=1)
        elif args.teacher:
            from ..training.silver.distillation import Ensemble

            trees = list(gold)
            result = evaluate(trees, Ensemble(args.teacher).reparse(trees), params)
        else:
            predicted = read_clean(args.predicted, args.encoding, dropped, args.heads)
            result = evaluate(gold, predicted, params, retokenized=args.retokenized)
    if not result["sentences"]:
        raise DepconstError(f"{args.gold}: there is no tree to score")
    as_json = json.dumps(result, indent=2) + "\n"
    if args.save:
        write_text(as_json, args.save)
    is_json = args.json or format_of(args.output, ["json"])
    write_text(as_json if is_json else report(result) + "\n", args.output)
