"""Others' results, read from a table to compare alone or beside ours."""

from swarmscope.study.importing.merging import merge_results
from swarmscope.study.importing.reading import read_results
from swarmscope.study.text_files import AmbiguityError

__all__ = ["AmbiguityError", "merge_results", "read_results"]
