import subprocess
import sys

PROGRAM = """
import sys
import openmdao.api as om
import otec_mdao as otec

otec.build_problem(otec.load_case({}))
print("noisy_reports" in sys.modules)
om.Problem(reports=False)
print("noisy_reports" in sys.modules)
"""


def test_other_packages_reports_are_imported_by_the_users_problem_and_not_by_ours(tmp_path):
    (tmp_path / "noisy_reports.py").write_text("def register():\n    pass\n")
    (info := tmp_path / "noisy-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: noisy\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[openmdao_report]\nnoisy = noisy_reports:register\n")
    ran = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert ran.stdout.split() == ["False", "True"], ran.stderr
