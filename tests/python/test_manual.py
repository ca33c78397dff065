import re

import pytest

PAGES = ["aircraft", "learning", "python", "ros", "sensors", "simulation"]


@pytest.mark.parametrize("page", ["README.md", *(f"docs/{name}.md" for name in PAGES)])
def test_a_pages_examples_run_and_print_what_it_says(python, root, page):
    """A comment after `print(...)` is the start of what is printed."""
    script = "".join(re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL))
    promised = re.findall(r"^print\(.*\)  # (.*)$", script, re.MULTILINE)
    assert promised
    printed = python(script).splitlines()
    assert [line[: len(start)] for line, start in zip(printed, promised, strict=True)] == promised
