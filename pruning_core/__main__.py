"""`python -m pruning_core` is the `kcore` command, for a checkout that is not installed."""

import sys

from .commands import main

sys.exit(main())
