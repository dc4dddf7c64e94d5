"""`python -m swarmscope` is the `swarmscope` command."""

import sys

from swarmscope.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
