"""The examples of the manual of commit e3a444b, which `manual.json` holds, still run."""

import json
from pathlib import Path

import pytest
from manual import examples, run_examples

PAGES = json.loads(Path(__file__).with_name("manual.json").read_text(encoding="utf-8"))
DOCS = Path(__file__).parents[2] / "docs"


def is_in_todays_manual(page):
    """Such a page's examples run with today's manual, so they need not run twice."""
    today = json.loads(json.dumps(list(examples(DOCS / page)))) if (DOCS / page).exists() else []
    return all(block in today for block in PAGES[page])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("page", [page for page in PAGES if not is_in_todays_manual(page)])
def test_a_released_page_runs(page, otec):
    run_examples(PAGES[page], page, otec)
