"""Where the bundled app starts."""

import os
import sys
from pathlib import Path

if sys.stderr is None:  # a double-click on Windows, with nowhere to print
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    if len(sys.argv) == 2 and Path(sys.argv[1]).is_file():
        sys.argv.insert(1, "--open")

from swarmscope.cli.main import main

sys.exit(main())
