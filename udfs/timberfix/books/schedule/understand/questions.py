"""What the user must settle, and the options that would settle it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from timberfix.errors import FileError, Unreadable

ASK_AGAIN = "; check again, and answer this question"
UNQUOTABLE = str.maketrans("", "", '"“”`$!%\\')
"""What a shell would act on even in double quotes. Answers match without these."""


class Option(NamedTuple):
    """One answer to a question: what it says, and its arguments on the command line."""

    label: str
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join(f'"{word}"' if place % 2 else word for place, word in enumerate(self.arguments))


def naming(label: str, *meanings: tuple[str, str]) -> Option:
    pairs = (("--column", f"{heading.translate(UNQUOTABLE)}={meaning}") for heading, meaning in meanings)
    return Option(label, sum(pairs, ()))


def ignoring(heading: str, label: str = "It has no bearing on the check") -> Option:
    return Option(label, ("--ignore", heading.translate(UNQUOTABLE)))


def ignoring_all(texts: Iterable[str], label: str) -> Option:
    return Option(label, tuple(word for text in texts for word in ignoring(text).arguments))


class Question(NamedTuple):
    """A doubt about a column, a text or a sheet. With no `answers`, only a change to the file settles it.

    A `hint` is an option that the user must complete. Files name no option: their reader may have no command line.
    """

    heading: str
    why: str
    answers: tuple[Option, ...] = ()
    sheet: str = ""
    hint: str = ""

    @property
    def note(self) -> str:
        """What a row's notes say."""
        return self.why + ASK_AGAIN * bool(self.answers)

    def __str__(self) -> str:
        options = [*map(str, self.answers), *filter(None, [self.hint])]
        return f"{self.why}; settle it with {' or '.join(options)}" if options else self.why


class Unsettled(FileError, Unreadable):
    """No row can be checked until its `questions` are answered."""

    def __init__(self, reason: str, questions: Sequence[Question] = ()) -> None:
        super().__init__(reason)
        self.questions = list(questions)


def listing(questions: Iterable[Question], *, options: bool = True) -> list[str]:
    """Each question once, with a line for each answer: in words alone, or with its `options`."""
    sheets: dict[Question, list[str]] = {}
    for question in questions:
        sheets.setdefault(question._replace(sheet=""), []).extend([f'"{question.sheet}"'] * bool(question.sheet))
    lines = []
    for question, names in sheets.items():
        lines.append(f"sheet {', '.join(names)}: {question.why}" if names else question.why)
        lines += [f"    {one}  ({one.label})" if options else f"    {one.label}" for one in question.answers]
        lines += [f"    {question.hint}"] * bool(options and question.hint)
    return lines


def as_json(questions: Iterable[Question]) -> list[dict[str, Any]]:
    return [one._asdict() | {"answers": [option._asdict() for option in one.answers]} for one in questions]
