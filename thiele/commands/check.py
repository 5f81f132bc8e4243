"""`thiele check`: judge formulas and notes."""

from pathlib import Path
from typing import Annotated

import typer

from derive.support.errors import InputError, unknown_name
from derive.support.files import refuse_existing, write_file
from derive.support.turns import usable_cores
from thiele.commands.common import AsJson, Force, console, print_json

INTERRUPTED = 130
CONTEXT = {"ignore_unknown_options": True}  # a formula may start with a minus


def command(
    subjects: Annotated[
        list[str],
        typer.Argument(metavar="FORMULA|FILE...", help="Formulas, files of notes, or folders."),
    ],
    against: Annotated[
        str | None, typer.Option(metavar="RESULT", help="The result that it should equal, or FILE.toml:name.")
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="EQUATION", help="What a symbol means, as in 'M = Ha^2'. May be repeated."),
    ] = None,
    brief: Annotated[
        bool, typer.Option("--brief", help="List only what is wrong, doubted, unreadable or approximate.")
    ] = False,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The files' encoding, if it is not detected.")
    ] = None,
    as_json: AsJson = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit 1 also for doubts, and for what is unreadable or skipped.")
    ] = False,
    style: Annotated[
        str, typer.Option("--format", metavar="text|github", help="With github, annotate a pull request.")
    ] = "text",
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the document, typeset, with the findings.")
    ] = None,
    force: Force = False,
) -> None:
    r"""Check a formula, or every formula in a file of notes, and say what is wrong.

    Formulas may be LaTeX, plain text or Unicode. The exit status is 1 if something is wrong.

      thiele check '\eta = \frac{\tanh\phi}{\phi}' --against sphere.effectiveness

      thiele check 'E = g/tanh(g)' --against first_order.film --where 'g = Ha'

      thiele check 'c0*exp(-x*sqrt(k/D))' --against problem.toml:profile

      thiele check notes.tex

    To silence a line, put '% thiele: ignore' (in Markdown, '<!-- thiele: ignore -->') on or above it.
    """
    from thiele.checker import Findings
    from thiele.checker.checking import is_path, outcomes
    from thiele.commands.findings import annotate, progress_shown, show
    from thiele.documents import read_documents

    for subject in subjects:
        if subject.startswith("--") and subject[2:3].isalpha():
            raise InputError(f"No such option: {subject}. See `thiele check --help`.")
    if style not in ("text", "github"):
        raise unknown_name("format", style, ("text", "github"))
    files = [Path(subject) for subject in subjects if is_path(subject)]
    documents = list(read_documents(files, encoding)) if html else []
    refuse_existing([html] if html else [], force)
    found, is_interrupted = [], False
    try:
        with progress_shown() as progress:
            for outcome in outcomes(subjects, against, where or (), encoding, usable_cores(), progress):
                found.append(outcome)
    except KeyboardInterrupt:
        is_interrupted = True
    findings = Findings.of(found)
    if html:
        from thiele.publish.proofs import proofs_page

        title = ", ".join(file.name for file in files) or "Formulas"
        write_file(html, proofs_page(title, documents, findings), force)
    if as_json:
        print_json(findings.as_json())
    elif style == "github":
        annotate(findings)
    else:
        show(findings, brief)
    if is_interrupted:
        console(stderr=True).print("thiele: Interrupted. These are the findings so far.")
        raise typer.Exit(INTERRUPTED)
    if any(finding.verdict == "unreadable" and finding.file is None for finding in findings):
        raise typer.Exit(2)
    raise typer.Exit(0 if (findings.strictly_ok if strict else findings.ok) else 1)
