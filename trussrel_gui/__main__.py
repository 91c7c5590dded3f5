import sys

from trussrel_gui.cli import main

sys.exit(main())
