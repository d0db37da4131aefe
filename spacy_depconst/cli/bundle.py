"""Pack a trained pipeline into the kind of file that ships inside this package."""

import gzip
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import add_output, binary_output


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", help="a pipeline's name or folder")
    parser.add_argument("--component", action="store_true", help="pack its depconst alone")
    parser.add_argument("--senter", metavar="FOLDER", help="take the senter from this pipeline")
    parser.add_argument(
        "--unpack", type=Path, metavar="FOLDER", help="MODEL is such a file: save its pipeline here"
    )
    add_output(parser)


def run(args: Namespace) -> None:
    from ..bundling.packing import bundle_component, bundle_pipeline, unpack
    from ..bundling.senter import use_senter
    from ..pipeline.loading import load_pipeline

    if args.unpack:
        unpack(Path(args.model).read_bytes(), args.component).to_disk(args.unpack)
        return
    nlp = load_pipeline(args.model)
    if args.senter:
        use_senter(nlp, load_pipeline(args.senter))
    data = (bundle_component if args.component else bundle_pipeline)(nlp)
    with binary_output(args.output) as stream:
        # The data is gzipped already, and so is all that goes to a file named *.gz.
        stream.write(gzip.decompress(data) if isinstance(stream, gzip.GzipFile) else data)
