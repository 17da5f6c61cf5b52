"""`python -m otec_mdao` is `otec`."""

from otec_mdao.cli.main import main

if __name__ == "__main__":
    main()
