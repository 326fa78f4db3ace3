import sys

from fabledger.cli import main

sys.exit(main())
