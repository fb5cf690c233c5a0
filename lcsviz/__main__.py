"""`python -m lcsviz`."""

import sys

from lcsviz.cli import main

if __name__ == "__main__":
    sys.exit(main())
