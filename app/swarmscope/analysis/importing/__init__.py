"""Others' results, read from tables to compare alone or beside ours.

`reading` leads a file through the steps: `tables` opens it as a `sheet` of cells, `layout` finds
the header, `roles` decides what each column holds, `rows` labels the rows, and `runs` makes
`Results` of their figures. `merging` then joins those to others.
"""

from swarmscope.analysis.importing.hints import Hints
from swarmscope.analysis.importing.merging import merge_results
from swarmscope.analysis.importing.reading import Import, import_tables, read_results
from swarmscope.files.reading import AmbiguityError

__all__ = ["AmbiguityError", "Hints", "Import", "import_tables", "merge_results", "read_results"]
