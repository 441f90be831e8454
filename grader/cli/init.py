"""dftcheck init"""

import shlex
from pathlib import Path

import click

from grader.cli.terminal import say


@click.command("init")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path), default="assignment.yaml")
@click.option(
    "--task", "tasks", multiple=True, metavar="OPERATION", help="A task. Repeat for more."
)
@click.option("--from", "shipped", metavar="SHIPPED", help="Start from a shipped assignment.")
def command(file: Path, tasks: tuple[str, ...], shipped: str | None) -> None:
    """Write a commented assignment, with a secret seed of its own.

    FILE is assignment.yaml by default, and is never written over. Without options it asks for
    the DFT and its inverse.
    """
    from grader.course.scaffold import write_scaffold

    write_scaffold(file, tasks, shipped)
    name = shlex.quote(str(file))
    say(f"Wrote {file}. It holds the secret seed, so keep it from the students.", bold=True)
    say(f"What they get:  dftcheck handout {name} -o handout")
    say(f"Grading:        dftcheck grade {name} SUBMISSIONS -o graded")
