"""Numbers and words as the user reads and types them."""

from rapcore.text.numbers import format_failure, format_number, format_success
from rapcore.text.parsing import decimal_mark, parse_number
from rapcore.text.words import (
    GOAL_NAMES,
    STATUS_NAMES,
    describe_bound,
    describe_filling,
    describe_goal,
    failure_word,
    printable,
    resource_title,
    success_word,
    version_label,
)

__all__ = [
    "GOAL_NAMES",
    "STATUS_NAMES",
    "decimal_mark",
    "describe_bound",
    "describe_filling",
    "describe_goal",
    "failure_word",
    "format_failure",
    "format_number",
    "format_success",
    "parse_number",
    "printable",
    "resource_title",
    "success_word",
    "version_label",
]
