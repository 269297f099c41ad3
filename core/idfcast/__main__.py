"""`python -m idfcast` is the `idfcast` command."""

from idfcast.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
