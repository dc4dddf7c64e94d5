"""Others' results, read from tables to compare alone or beside ours."""

from swarmscope.study.importing.hints import Hints
from swarmscope.study.importing.merging import merge_results
from swarmscope.study.importing.reading import Import, import_tables, read_results
from swarmscope.study.text_files import AmbiguityError

__all__ = ["AmbiguityError", "Hints", "Import", "import_tables", "merge_results", "read_results"]
