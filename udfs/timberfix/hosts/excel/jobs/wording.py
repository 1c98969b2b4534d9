"""The command's words, for a user who has buttons and no command line."""

import re

_ANSWER = re.compile(r"(?m)^    --.*\n?")
_HINT = re.compile(r'(?m)^    --\w+ "?(HEADING=|CASE=|FILE|all rows: \w+=VALUE).*\n?')  # No question can ask for these.
_AGAIN = "Press the button again, and answer its questions."
_PHRASES = {
    r"; settle it with --.*": "",
    r", or name its code page with --encoding": "",
    r"(?<=a table of forces; )give that again": "use the button for load cases, and choose that again",
    r"give --mark once for each mark": 'type "mark =" once for each mark',
    r"with --failures or --mark": 'with "failures = yes" or "mark ="',
    r", or use --values|use --values, or ": "",
    r"(?m)^(Usage: |Try ').*\n?": "",
    r"""(?<![\w"-])--(?=[a-z]{3})""": "",  # Options are typed without their dashes.
}


def without_options(said: str) -> str:
    """A message or a question, with no advice to type an option."""
    said, answers = _ANSWER.subn("", _HINT.sub("", said))
    for phrase, words in _PHRASES.items():
        said = re.sub(phrase, words, said)
    return f"{said.strip()}\n{_AGAIN}" if answers else said.strip()
