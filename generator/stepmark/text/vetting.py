"""Refusing TeX in a template that could reach beyond its own formula or figure.

This gives a clear message early. TeX itself also runs without shell escape, confined to its folder.
"""

import re

MAX_LENGTH = 200_000

_FILES = (
    "input include includeonly endinput InputIfFileExists IfFileExists includegraphics verbatiminput openin "
    "openout closein closeout read readline write immediate newread newwrite special directlua latelua "
    "ShellEscape DelayedShellEscape usepackage RequirePackage LoadClass documentclass usetikzlibrary "
    "usepgflibrary usepgfmodule pgfimage pgfdeclareimage pgfplotxyfile pgfplotxyzfile pgfplotgnuplot font "
    "filecontents filedump filesize filemoddate mdfivesum primitive"
)
_DOCUMENT = (
    "catcode csname endcsname scantokens lowercase uppercase makeatletter ExplSyntaxOn UseName ExpandArgs "
    "global globaldefs gdef xdef aftergroup afterassignment shipout output dump stop document enddocument "
    "begingroup endgroup bgroup egroup newpage clearpage pagebreak setcounter addtocounter stepcounter verb "
    "verbatim message errmessage typeout typein wlog batchmode nonstopmode scrollmode errorstopmode "
    "interactionmode loop"
)
_REASONS = {
    **dict.fromkeys(_FILES.split(), "reads or writes files"),
    **dict.fromkeys(_DOCUMENT.split(), "changes the rest of the document"),
}
_INTERNAL = re.compile(r"pdf|XeTeX|lua|every|AtBegin|AtEnd|AddToHook|Shipout|sm(?!all|ash|ile)")
_COMMAND = re.compile(r"\\(begin|end)(?![A-Za-z])\s*(?:\{([A-Za-z]+)\*?\})?|\\([A-Za-z]+|.)", re.DOTALL)
_PLOT_FILE = re.compile(r"\bplot\s*(\[[^\]]{0,200}\]\s*)?(file|function)\b")
_ESCAPE_OR_COMMENT = re.compile(r"\\[^A-Za-z]|%[^\n\r]*")


def _forbidden(tex: str) -> str | None:
    if "^^" in tex:
        return "^^ is not allowed, since it can hide a command; type the character itself"
    if _PLOT_FILE.search(tex):
        return "plotting from a file or with gnuplot is not allowed; give the coordinates in the figure"
    for match in _COMMAND.finditer(tex):
        name = match[2] or match[3]
        if name is None:
            return f"\\{match[1]} must be followed by an environment's name in braces"
        if name in _REASONS or _INTERNAL.match(name):
            reason = _REASONS.get(name, "changes the rest of the document")
            return f"{match[0]} is not allowed in a template, since it {reason}; remove it"
    return None


def _unbalanced(tex: str) -> str | None:
    code = _ESCAPE_OR_COMMENT.sub(" ", tex)
    depth = 0
    for brace in re.findall(r"[{}]", code):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            return "there is a } with no { before it; write \\} to print a brace"
    if depth:
        return "a { is never closed; add the }, or write \\{ to print a brace"
    environments: list[str] = []
    for side, name in re.findall(r"\\(begin|end)\s*\{([^{}]*)\}", code):
        if side == "begin":
            environments.append(name)
        elif not environments or environments.pop() != name:
            return f"\\end{{{name}}} has no \\begin{{{name}}} to match; add it"
    if environments:
        return f"\\begin{{{environments[-1]}}} is never ended; add \\end{{{environments[-1]}}}"
    return None


def check_tex(tex: str) -> str | None:
    """Say what is wrong with an author's formula or TikZ code, if anything."""
    if len(tex) > MAX_LENGTH:
        return f"the TeX is longer than the limit of {MAX_LENGTH:,} characters; use a PDF or PNG figure"
    return _forbidden(tex) or _unbalanced(tex)
