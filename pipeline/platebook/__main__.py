from platebook.cli import main

raise SystemExit(main())
