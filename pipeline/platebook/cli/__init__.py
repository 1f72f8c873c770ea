"""The `platebook` command. Each subcommand imports its libraries only when it runs."""

import sys
from collections.abc import Sequence

from platebook import __version__
from platebook.cli import handbook, plates, releases, structures, tanks
from platebook.cli.parser import Parser
from platebook.errors import reported
from platebook.process import drop, tune, write_unicode


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    cut = arguments.index("--") if arguments[:1] == ["build"] and "--" in arguments else None
    parser = Parser(
        "platebook", description="Tables for thin rectangular plates, and floors built from them."
    )
    parser.add_argument("--version", action="version", version=f"platebook {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (handbook, plates, tanks, structures, releases):
        module.add_commands(commands.add_parser)
    write_unicode()
    tune()
    with reported():
        options, extra = parser.parse_known_args(arguments[:cut])
        if extra:
            raise options.parser.refuse(extra, arguments)
        options.snakemake = [] if cut is None else arguments[cut + 1 :]
        try:
            status = options.run(options) or 0
            sys.stdout.flush()
        except KeyboardInterrupt:
            return 130
        except BrokenPipeError:  # the reader, such as `head`, has seen enough
            drop(sys.stdout)
            return 1
    return status
