"""The examples of the manual of commit e3a444b, which `manual.json` holds, still run."""

import json
from pathlib import Path

import pytest
from manual import run_examples

PAGES = json.loads(Path(__file__).with_name("manual.json").read_text(encoding="utf-8"))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("page", PAGES)
def test_a_released_page_runs(page, otec):
    run_examples(PAGES[page], page, otec)
