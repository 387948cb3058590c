"""The manual's recipes, so that a test runs the text that users copy."""

import re
from pathlib import Path


def recipe(word):
    """The one block of Python that has this word."""
    text = (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")
    blocks = re.findall(r"```python\n(.*?)```", text, re.S)
    [block] = [block for block in blocks if word in block]
    return block
